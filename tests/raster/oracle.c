/*
 * Has the X server draw cases into pixmaps. Reads 32-bit integers from standard input, in the order that `encode` in
 * oracle.js writes them. For each case it writes the microseconds that drawing took, then every pixel.
 */
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { POINT, POINTS, LINE, LINES, RECTANGLE, FILL_RECTANGLE, ARC, FILL_ARC, FILL_POLYGON };

static Display *display;

static int next(void) {
  int32_t value;
  if (fread(&value, sizeof value, 1, stdin) != 1) exit(2);
  return value;
}

static int *next_list(int *length) {
  *length = next();
  int *list = malloc((*length + 1) * sizeof *list);
  for (int i = 0; i < *length; i++) list[i] = next();
  return list;
}

static Pixmap next_pixmap(int *width, int *height) {
  *width = next();
  if (*width == 0) return None;
  *height = next();
  int depth = next();
  Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), *width, *height, depth);
  XImage *image = XCreateImage(display, DefaultVisual(display, 0), depth, ZPixmap, 0, NULL, *width, *height, 32, 0);
  image->data = calloc(*height, image->bytes_per_line);
  for (int i = 0; i < *width * *height; i++) XPutPixel(image, i % *width, i / *width, next());
  GC gc = XCreateGC(display, pixmap, 0, NULL);
  XPutImage(display, pixmap, gc, image, 0, 0, 0, 0, *width, *height);
  XFreeGC(display, gc);
  XDestroyImage(image);
  return pixmap;
}

static GC next_gc(Pixmap target) {
  XGCValues v;
  int width, height, length;
  v.function = next();
  v.plane_mask = next();
  v.foreground = next();
  v.background = next();
  v.line_width = next();
  v.line_style = next();
  v.cap_style = next();
  v.join_style = next();
  v.fill_style = next();
  v.fill_rule = next();
  v.arc_mode = next();
  v.ts_x_origin = next();
  v.ts_y_origin = next();
  v.clip_x_origin = next();
  v.clip_y_origin = next();
  v.dash_offset = next();
  v.tile = next_pixmap(&width, &height);
  v.stipple = next_pixmap(&width, &height);
  v.clip_mask = next_pixmap(&width, &height);
  unsigned long unset = GCFont | GCSubwindowMode | GCGraphicsExposures | GCDashList;
  if (!v.tile) unset |= GCTile;
  if (!v.stipple) unset |= GCStipple;
  GC gc = XCreateGC(display, target, ((2L << GCLastBit) - 1) & ~unset, &v);
  if (v.tile) XFreePixmap(display, v.tile);
  if (v.stipple) XFreePixmap(display, v.stipple);
  if (v.clip_mask) XFreePixmap(display, v.clip_mask);

  char dashes[1024];
  length = next();
  for (int i = 0; i < length; i++) dashes[i] = next();
  XSetDashes(display, gc, v.dash_offset, dashes, length);

  XRectangle clip[1024];
  length = next();
  for (int i = 0; i < length; i++) {
    clip[i].x = next();
    clip[i].y = next();
    clip[i].width = next();
    clip[i].height = next();
  }
  if (length >= 0) XSetClipRectangles(display, gc, v.clip_x_origin, v.clip_y_origin, clip, length, Unsorted);
  return gc;
}

/* A call is its shape, its coordinate mode, the number of arguments, and the arguments. */
static void draw(Pixmap target, GC gc, const int *call) {
  static XPoint points[4096];
  int shape = call[0], mode = call[1], count = call[2] / 2;
  const int *a = call + 3;
  if (shape == POINTS || shape == LINES || shape == FILL_POLYGON) {
    for (int i = 0; i < count; i++) points[i] = (XPoint){a[2 * i], a[2 * i + 1]};
  }
  switch (shape) {
    case POINT: XDrawPoint(display, target, gc, a[0], a[1]); break;
    case POINTS: XDrawPoints(display, target, gc, points, count, mode); break;
    case LINE: XDrawLine(display, target, gc, a[0], a[1], a[2], a[3]); break;
    case LINES: XDrawLines(display, target, gc, points, count, mode); break;
    case RECTANGLE: XDrawRectangle(display, target, gc, a[0], a[1], a[2], a[3]); break;
    case FILL_RECTANGLE: XFillRectangle(display, target, gc, a[0], a[1], a[2], a[3]); break;
    case ARC: XDrawArc(display, target, gc, a[0], a[1], a[2], a[3], a[4], a[5]); break;
    case FILL_ARC: XFillArc(display, target, gc, a[0], a[1], a[2], a[3], a[4], a[5]); break;
    case FILL_POLYGON: XFillPolygon(display, target, gc, points, count, Complex, mode); break;
  }
}

static int64_t synced_microseconds(void) {
  struct timespec now;
  XSync(display, False);
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

static void put(int32_t value) {
  fwrite(&value, sizeof value, 1, stdout);
}

int main(int argc, char **argv) {
  if (argc != 2 || !(display = XOpenDisplay(argv[1]))) return 1;
  for (int cases = next(); cases > 0; cases--) {
    int width, height, length;
    Pixmap target = next_pixmap(&width, &height);
    GC gc = next_gc(target);
    int *calls = next_list(&length);
    int64_t start = synced_microseconds();
    for (int at = 0; at < length; at += 3 + calls[at + 2]) draw(target, gc, calls + at);
    put(synced_microseconds() - start);
    XImage *image = XGetImage(display, target, 0, 0, width, height, AllPlanes, ZPixmap);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) put(XGetPixel(image, x, y));
    }
    XDestroyImage(image);
    XFreeGC(display, gc);
    XFreePixmap(display, target);
    free(calls);
  }
  return XCloseDisplay(display);
}
