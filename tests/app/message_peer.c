// An X client that shares no code with the toolkit.
//   listen                            prints its window, then each ClientMessage to it or to the root
//   send WINDOW TYPE FORMAT ITEM...   an item that is no number is the name of an atom
//   forge WINDOW                      claims that the window was destroyed, then that it is 65535 x 0
//   cursor                            prints a hash of the pointer's image
#include <X11/Xlib.h>
#include <X11/extensions/Xfixes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_messages(Display *display) {
  Window root = DefaultRootWindow(display), window = XCreateSimpleWindow(display, root, 0, 0, 1, 1, 0, 0, 0);
  XSelectInput(display, root, SubstructureNotifyMask);
  XSync(display, False);
  printf("%lu\n", window);
  for (XEvent event; fflush(stdout) == 0;) {
    XNextEvent(display, &event);
    if (event.type != ClientMessage) continue;
    XClientMessageEvent *message = &event.xclient;
    printf("%lu %s %d", message->window, XGetAtomName(display, message->message_type), message->format);
    for (int i = 0; i < 160 / message->format; i++) {
      if (message->format == 8) printf(" %u", (unsigned char)message->data.b[i]);
      if (message->format == 16) printf(" %u", (unsigned short)message->data.s[i]);
      if (message->format == 32) printf(" %u", (unsigned)message->data.l[i]);
    }
    puts("");
  }
}

static void print_cursor(Display *display) {
  XFixesCursorImage *image = XFixesGetCursorImage(display);
  unsigned long hash = 0;
  for (int i = 0; i < image->width * image->height; i++) hash = hash * 31 + image->pixels[i];
  printf("%lu\n", hash);
}

int main(int argc, char **argv) {
  Display *display = XOpenDisplay(NULL);
  if (!display || argc < 2) return 1;
  if (!strcmp(argv[1], "listen")) return print_messages(display), 0;
  if (!strcmp(argv[1], "cursor")) return print_cursor(display), 0;
  Window window = strtoul(argv[2], NULL, 0);
  XEvent event = {0};
  if (!strcmp(argv[1], "forge")) {
    event.xdestroywindow = (XDestroyWindowEvent){.type = DestroyNotify, .event = window, .window = window};
    XSendEvent(display, window, False, 0, &event);
    event.xconfigure = (XConfigureEvent){.type = ConfigureNotify, .event = window, .window = window, .width = 65535};
  } else {
    event.xclient.type = ClientMessage;
    event.xclient.window = window;
    event.xclient.message_type = XInternAtom(display, argv[3], False);
    int format = event.xclient.format = atoi(argv[4]);
    for (int i = 0; i + 5 < argc; i++) {
      char *end;
      long value = strtol(argv[i + 5], &end, 0);
      if (*end) value = XInternAtom(display, argv[i + 5], False);
      if (format == 8) event.xclient.data.b[i] = value;
      if (format == 16) event.xclient.data.s[i] = value;
      if (format == 32) event.xclient.data.l[i] = value;
    }
  }
  XSendEvent(display, window, False, 0, &event);
  XCloseDisplay(display);
}
