// Prints the nanoseconds for a ClientMessage to go through the server and come back, a thousand at a time.
#include <X11/Xlib.h>
#include <stdio.h>
#include <time.h>

enum { BATCH = 1000, BATCHES = 100 };

int main(void) {
  Display *display = XOpenDisplay(NULL);
  if (!display) return 1;
  Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
  XEvent sent = {.xclient = {.type = ClientMessage, .window = window, .format = 32}}, received;
  sent.xclient.message_type = XInternAtom(display, "PING", False);
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (int batch = 0; batch < BATCHES; batch++) {
    for (int i = 0; i < BATCH; i++) XSendEvent(display, window, False, 0, &sent);
    for (int i = 0; i < BATCH; i++) XNextEvent(display, &received);
  }
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%f\n", ((end.tv_sec - start.tv_sec) * 1e9 + end.tv_nsec - start.tv_nsec) / (BATCH * BATCHES));
  return 0;
}
