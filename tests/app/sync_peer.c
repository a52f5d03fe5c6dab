// Does a window manager's part of _NET_WM_SYNC_REQUEST. Usage: sync_peer WINDOW WIDTH HEIGHT
// Once the counter has the value that was asked for, it prints the colour of the window's new far corner.
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/extensions/sync.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  Display *display = XOpenDisplay(NULL);
  Window window = strtoul(argv[1], NULL, 0);
  int width = atoi(argv[2]);
  int height = atoi(argv[3]);
  int unused;
  XSyncInitialize(display, &unused, &unused);

  Atom type;
  unsigned long count;
  unsigned long after;
  unsigned char *data;
  Atom property = XInternAtom(display, "_NET_WM_SYNC_REQUEST_COUNTER", False);
  XGetWindowProperty(display, window, property, 0, 1, False, AnyPropertyType, &type, &unused, &count, &after, &data);
  if (count != 1) return 1;

  XWindowAttributes now;
  XGetWindowAttributes(display, window, &now);
  XEvent request = {.xclient = {.type = ClientMessage, .window = window, .format = 32}};
  request.xclient.message_type = XInternAtom(display, "WM_PROTOCOLS", False);
  request.xclient.data.l[0] = XInternAtom(display, "_NET_WM_SYNC_REQUEST", False);
  request.xclient.data.l[2] = 7;
  request.xclient.data.l[3] = 3;
  XSendEvent(display, window, False, 0, &request);
  // As xfwm4 does, it announces a resize that would change nothing, and then leaves it out.
  if (width != now.width || height != now.height) XResizeWindow(display, window, width, height);

  XSyncValue value;
  do XSyncQueryCounter(display, *(XSyncCounter *)data, &value);
  while (XSyncValueLow32(value) == 0 && XSyncValueHigh32(value) == 0);
  XImage *corner = XGetImage(display, window, width - 1, height - 1, 1, 1, AllPlanes, ZPixmap);
  printf("%u %d %06lx\n", XSyncValueLow32(value), XSyncValueHigh32(value), XGetPixel(corner, 0, 0) & 0xffffff);
  return 0;
}
