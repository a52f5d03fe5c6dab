/* Sends ClientMessages to a window: send_message WINDOW "TYPE WORD..."... A word is a number or an atom's name. */
#include <X11/Xlib.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
  Display *display = XOpenDisplay(NULL);
  if (!display) return 1;
  for (int i = 2; i < argc; i++) {
    XEvent event = {.xclient = {.type = ClientMessage, .window = atol(argv[1]), .format = 32}};
    event.xclient.message_type = XInternAtom(display, strtok(argv[i], " "), False);
    char *word, *rest;
    for (int n = 0; n < 5 && (word = strtok(NULL, " ")); n++) {
      long number = strtol(word, &rest, 10);
      event.xclient.data.l[n] = *rest ? (long)XInternAtom(display, word, False) : number;
    }
    XSendEvent(display, event.xclient.window, False, NoEventMask, &event);
  }
  return XCloseDisplay(display);
}
