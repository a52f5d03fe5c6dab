// Measures an editor from outside, through XTEST and DAMAGE. Usage: probe COMMAND [ARGUMENT...]
// It starts the command, prints "PID MILLISECONDS" once text is on the screen, then obeys lines on standard input:
//   type COUNT   presses keys, and prints for each the milliseconds until pixels of the first text line changed
//   finish COUNT does the same, but until that line was last drawn
//   page COUNT   presses Page Down, and prints for each the milliseconds until the last pixels changed
// The text must start with a line of many m's, whose stems are what is looked for.
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/extensions/XTest.h>
#include <X11/extensions/Xdamage.h>
#include <X11/keysym.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { WIDTH = 640, HEIGHT = 160, LEAST_STEMS = 110, QUIET_MS = 15, PATIENCE_MS = 60000 };

static Display *display;
static int damage_event, text_row;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

// Waits for damage that crosses a row of pixels, or with a negative row, for any.
static int await_damage(int row, int timeout) {
  struct pollfd socket = {ConnectionNumber(display), POLLIN, 0};
  while (XPending(display) || poll(&socket, 1, timeout) > 0) {
    if (!XPending(display)) continue;
    XEvent event;
    XNextEvent(display, &event);
    XRectangle area = ((XDamageNotifyEvent *)&event)->area;
    if (event.type == damage_event && (row < 0 || (area.y <= row && row < area.y + area.height))) return 1;
  }
  return 0;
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
  while (await_damage(-1, QUIET_MS)) {}
}

static double press(KeySym key) {
  release();
  held = XKeysymToKeycode(display, key);
  double start = now();
  XTestFakeKeyEvent(display, held, True, 0);
  XFlush(display);
  return start;
}

static double time_key(int index, int until_last) {
  double start = press(index % 20 < 10 ? XK_a + index % 10 : XK_BackSpace);
  double end = await_damage(text_row, PATIENCE_MS) ? now() : start - 1;
  while (until_last && await_damage(text_row, QUIET_MS)) end = now();
  return end - start;
}

static double time_page(void) {
  double start = press(XK_Next), end = start - 1;
  for (int timeout = 1000; await_damage(-1, timeout); timeout = QUIET_MS) end = now();
  return end - start;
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
    if (!await_damage(-1, PATIENCE_MS)) return kill(-child, SIGKILL), 1;
    while (await_damage(-1, 0)) {}
    shown = now();
  } while ((text_row = find_text_row()) < 0);
  printf("%d %f\n", child, shown - start);

  char command[16];
  for (int presses; fflush(stdout), scanf("%15s %d", command, &presses) == 2; puts("")) {
    int pages = strcmp(command, "page") == 0, until_last = strcmp(command, "finish") == 0;
    for (int i = 0; i < presses; i++) printf("%f ", pages ? time_page() : time_key(i, until_last));
    release();
  }
  kill(-child, SIGKILL);
  waitpid(child, NULL, 0);
  return 0;
}
