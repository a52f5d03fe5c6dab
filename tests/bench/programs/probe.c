// Measures a program from outside, through XTEST and DAMAGE. Usage: probe COMMAND [ARGUMENT...]
// It starts the command, prints "PID MILLISECONDS" once text is on the screen, then obeys lines on standard input:
//   type COUNT   presses keys
//   page COUNT   presses Page Down
//   resize COUNT resizes the window in steps, as a drag of its corner does
// For each it prints the milliseconds until the last pixel anywhere on the screen has changed.
// The text must start with a line of many m's, whose stems are what is looked for. With ANY_WINDOW set, it need not.
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/extensions/XTest.h>
#include <X11/extensions/Xdamage.h>
#include <X11/keysym.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { WIDTH = 640, HEIGHT = 160, LEAST_STEMS = 110, QUIET_MS = 15, ANSWER_MS = 5000, PATIENCE_MS = 60000 };
// GTK paints on a clock of 60 frames a second.
enum { FRAMES_QUIET_MS = 50 };

static Display *display;
static int damage_event;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

static int await_damage(int timeout) {
  struct pollfd socket = {ConnectionNumber(display), POLLIN, 0};
  while (XPending(display) || poll(&socket, 1, timeout) > 0) {
    if (!XPending(display)) continue;
    XEvent event;
    XNextEvent(display, &event);
    if (event.type == damage_event) return 1;
  }
  return 0;
}

// The time from `start` to the last damage before a quiet spell, or -1 if none comes.
static double settle(double start, int quiet) {
  double end = start - 1;
  for (int timeout = ANSWER_MS; await_damage(timeout); timeout = quiet) end = now();
  return end - start;
}

static int find_text_row(void) {
  XImage *image = XGetImage(display, DefaultRootWindow(display), 0, 0, WIDTH, HEIGHT, AllPlanes, ZPixmap);
  int found = -1;
  for (int y = 0; y < HEIGHT && found < 0; y++) {
    unsigned *pixels = (unsigned *)(image->data + y * image->bytes_per_line);
    int stems = 0;
    for (int x = 1; x < WIDTH; x++) stems += (pixels[x] & 0xff00) < 0xa000 && (pixels[x - 1] & 0xff00) >= 0xa000;
    if (stems >= LEAST_STEMS) found = y;
  }
  XDestroyImage(image);
  return found;
}

// A finger stays on a key for far longer than an answer takes, so the release is sent only with the next wait.
static KeyCode held;

static void release(void) {
  if (held) XTestFakeKeyEvent(display, held, False, 0);
  held = 0;
  while (await_damage(QUIET_MS)) {}
}

static double press(KeySym key) {
  release();
  held = XKeysymToKeycode(display, key);
  double start = now();
  XTestFakeKeyEvent(display, held, True, 0);
  XFlush(display);
  return start;
}

static double time_key(int index) {
  return settle(press(index % 20 < 10 ? XK_a + index % 10 : XK_BackSpace), QUIET_MS);
}

static Window top_window(void) {
  Window root, parent, *children, found = None;
  unsigned count;
  XQueryTree(display, DefaultRootWindow(display), &root, &parent, &children, &count);
  for (unsigned i = 0; i < count; i++) {
    XWindowAttributes attributes;
    if (XGetWindowAttributes(display, children[i], &attributes) && attributes.map_state == IsViewable) found = children[i];
  }
  XFree(children);
  return found;
}

static double time_resize(int index) {
  Window window = top_window();
  int step = index % 40 < 20 ? index % 40 : 40 - index % 40;
  double start = now();
  XResizeWindow(display, window, 1000 + 12 * step, 760 + 8 * step);
  XFlush(display);
  return settle(start, FRAMES_QUIET_MS);
}

int main(int count, char **arguments) {
  int error_base;
  if (count < 2 || !(display = XOpenDisplay(NULL)) || !XDamageQueryExtension(display, &damage_event, &error_base)) return 1;
  // With no window manager, keys go to the window under the pointer until one takes the focus.
  XSetInputFocus(display, PointerRoot, RevertToPointerRoot, CurrentTime);
  XTestFakeMotionEvent(display, -1, 400, 300, 0);
  XDamageCreate(display, DefaultRootWindow(display), XDamageReportRawRectangles);
  XSync(display, True);

  double start = now(), shown;
  pid_t child = fork();
  if (child == 0) {
    setpgid(0, 0);
    close(0);
    dup2(2, 1);
    execvp(arguments[1], arguments + 1);
    _exit(127);
  }
  do {
    if (!await_damage(PATIENCE_MS)) return kill(-child, SIGKILL), 1;
    while (await_damage(0)) {}
    shown = now();
  } while (!getenv("ANY_WINDOW") && find_text_row() < 0);
  printf("%d %f\n", child, shown - start);

  char command[16];
  for (int presses; fflush(stdout), scanf("%15s %d", command, &presses) == 2; puts("")) {
    int pages = strcmp(command, "page") == 0, resizes = strcmp(command, "resize") == 0;
    for (int i = 0; i < presses; i++) {
      printf("%f ", resizes ? time_resize(i) : pages ? settle(press(XK_Next), QUIET_MS) : time_key(i));
    }
    release();
  }
  kill(-child, SIGKILL);
  waitpid(child, NULL, 0);
  return 0;
}
