// The C peer of graphics.js: the same drawing through Xlib, Xft and MIT-SHM.
// Each line of input names a measure and a count; the reply is the milliseconds taken, until the server has finished.
#include <X11/Xft/Xft.h>
#include <X11/Xlib.h>
#include <X11/extensions/XShm.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/shm.h>
#include <time.h>

enum { WIDTH = 1920, HEIGHT = 1080 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

int main(int argc, char **argv) {
  Display *display = argc == 4 ? XOpenDisplay(argv[1]) : NULL;
  if (!display) return fputs("usage: peer DISPLAY FONT TEXT\n", stderr), 1;
  int screen = DefaultScreen(display), depth = DefaultDepth(display, screen), length = strlen(argv[3]);
  Visual *visual = DefaultVisual(display, screen);
  Window root = RootWindow(display, screen);
  Pixmap pixmap = XCreatePixmap(display, root, WIDTH, HEIGHT, depth);
  GC gc = XCreateGC(display, pixmap, GCGraphicsExposures | GCForeground, &(XGCValues){ .foreground = 0x3366cc });
  XftFont *font = XftFontOpenName(display, screen, argv[2]);
  XftDraw *draw = XftDrawCreate(display, pixmap, visual, DefaultColormap(display, screen));
  XftColor color = { 0x3366cc, { 0x3333, 0x6666, 0xcccc, 0xffff } };

  XShmSegmentInfo segment = { .readOnly = True };
  XImage *image = XShmCreateImage(display, visual, depth, ZPixmap, NULL, &segment, WIDTH, HEIGHT);
  size_t size = (size_t)image->bytes_per_line * HEIGHT;
  segment.shmid = shmget(IPC_PRIVATE, size, IPC_CREAT | 0600);
  image->data = segment.shmaddr = shmat(segment.shmid, NULL, 0);
  XShmAttach(display, &segment);
  XSync(display, False);
  shmctl(segment.shmid, IPC_RMID, NULL);
  char *pixels = memset(malloc(size), 0x55, size);
  memcpy(image->data, pixels, size);

  char measure[32];
  for (int count; scanf("%31s %d", measure, &count) == 2; fflush(stdout)) {
    double start = now();
    if (!strcmp(measure, "rectangles")) {
      for (int i = 0; i < count; i++) XFillRectangle(display, pixmap, gc, i & 511, i >> 3 & 255, 4, 4);
    } else if (!strcmp(measure, "colours")) {
      for (int i = 0; i < count; i++) {
        XSetForeground(display, gc, i);
        XFillRectangle(display, pixmap, gc, i & 511, i >> 3 & 255, 4, 4);
      }
    } else if (!strcmp(measure, "lines")) {
      for (int i = 0; i < count; i++) {
        XDrawLine(display, pixmap, gc, i & 511, i >> 3 & 255, (i & 511) + 10, (i >> 3 & 255) + (i & 7));
      }
    } else if (!strcmp(measure, "text")) {
      for (int i = 0; i < count; i++) {
        XftDrawStringUtf8(draw, &color, font, i & 511, 20 + (i >> 3 & 255), (FcChar8 *)argv[3], length);
      }
    } else {
      for (int i = 0; i < count; i++) {
        if (!strcmp(measure, "upload")) memcpy(image->data, pixels, size);
        XShmPutImage(display, pixmap, gc, image, 0, 0, 0, 0, WIDTH, HEIGHT, False);
        XCopyArea(display, pixmap, root, gc, 0, 0, WIDTH, HEIGHT, 0, 0);
        XSync(display, False);
      }
    }
    XSync(display, False);
    printf("%f\n", now() - start);
  }
  return 0;
}
