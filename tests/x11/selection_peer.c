// The other party in the clipboard tests: `selection_peer ROLE` plays one role on CLIPBOARD and reports on stdout.
// Xlib's default error handler is kept, so a window that vanishes under this program kills it, as it does xclip.
#include <X11/Xatom.h>
#include <X11/Xlib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static Display *display;
static Window window;
static const char *role;

static Atom atom(const char *name) { return XInternAtom(display, name, False); }
static const char *name_of(Atom id) { return id ? XGetAtomName(display, id) : "None"; }
static int is(const char *name) { return strcmp(role, name) == 0; }

static void say(const char *line) {
  XSync(display, False);
  puts(line);
}

static XEvent next(int type) {
  XEvent event;
  do XNextEvent(display, &event);
  while (event.type != type);
  return event;
}

static void await_property(int state) {
  while (next(PropertyNotify).xproperty.state != state) {}
}

// Owners

static void put(XSelectionRequestEvent *request, Atom type, const char *text, size_t length) {
  XChangeProperty(display, request->requestor, request->property, type, 8, PropModeReplace, (void *)text, length);
}

static void notify(XSelectionRequestEvent *request, Atom property) {
  XEvent event = {.xselection = {.type = SelectionNotify, .requestor = request->requestor,
    .selection = request->selection, .target = request->target, .property = property, .time = request->time}};
  XSendEvent(display, request->requestor, False, 0, &event);
}

static void answer(XSelectionRequestEvent *request, Atom type, const char *text) {
  put(request, type, text, strlen(text));
  notify(request, request->property);
}

static void announce(XSelectionRequestEvent *request, long size) {
  XSelectInput(display, request->requestor, PropertyChangeMask | StructureNotifyMask);
  XChangeProperty(display, request->requestor, request->property, atom("INCR"), 32, PropModeReplace, (void *)&size, 1);
  notify(request, request->property);
}

static XSelectionRequestEvent own(const char *selection) {
  XSetSelectionOwner(display, atom(selection), window, CurrentTime);
  say("ready");
  XSelectionRequestEvent request = next(SelectionRequest).xselectionrequest;
  if (request.time == CurrentTime) exit(2);
  return request;
}

static void play_owner(void) {
  static char chunk[65536];
  Atom utf8 = atom("UTF8_STRING");
  XSelectionRequestEvent request = own("CLIPBOARD");
  if (is("owner-silent")) say("asked");
  if (is("owner-late")) {
    XSelectionRequestEvent second = next(SelectionRequest).xselectionrequest;
    answer(&request, utf8, "late");
    XSync(display, False);
    answer(&second, utf8, "fresh");
  }
  for (; is("owner-latin1"); request = next(SelectionRequest).xselectionrequest) {
    if (request.target == XA_STRING) answer(&request, XA_STRING, "caf\xe9");
    else if (request.target == atom("text/html")) answer(&request, XA_STRING, "<b>");
    else notify(&request, None);
  }
  if (is("owner-huge")) {
    announce(&request, 256 * 1024 * 1024 + 1);
    XEvent event;
    do XNextEvent(display, &event);
    while (event.type != DestroyNotify && !(event.type == PropertyNotify && event.xproperty.state == PropertyDelete));
    say(event.type == DestroyNotify ? "dropped" : "started");
  }
  if (is("owner-halting") || is("owner-endless")) {
    announce(&request, 1);
    do {
      await_property(PropertyDelete);
      put(&request, utf8, chunk, sizeof chunk);
    } while (is("owner-endless"));
  }
}

// Requestors

static Atom convert(const char *target, Atom property, Time time) {
  XConvertSelection(display, atom("CLIPBOARD"), atom(target), property, window, time);
  return next(SelectionNotify).xselection.property;
}

static unsigned char *take(Atom property, Atom *type, unsigned long *count) {
  int format;
  unsigned long after;
  unsigned char *data;
  XGetWindowProperty(display, window, property, 0, 0x1fffffff, True, AnyPropertyType, type, &format, count, &after, &data);
  return data;
}

// Prints the type, the length and the last few bytes of an answer.
static void describe(Atom property) {
  Atom type;
  unsigned long count, total;
  char *last = (char *)take(property, &type, &total);
  unsigned long last_count = total;
  if (type == atom("INCR")) {
    total = 0;
    do {
      XPropertyEvent event;
      do event = next(PropertyNotify).xproperty;
      while (event.state != PropertyNewValue || event.atom != property);
      char *data = (char *)take(property, &type, &count);
      if (count > 0) last = data, last_count = count;
      total += count;
    } while (count > 0);
  }
  printf("%s %lu %s\n", name_of(type), total, last + (last_count > 5 ? last_count - 5 : 0));
}

static void play_requestor(void) {
  Atom first = atom("FIRST"), second = atom("SECOND"), list = atom("LIST"), type;
  unsigned long count;
  if (is("requestor-gone")) {
    // The grab keeps the owner from answering before the window has gone.
    XGrabServer(display);
    XConvertSelection(display, atom("CLIPBOARD"), atom("UTF8_STRING"), first, window, CurrentTime);
    XDestroyWindow(display, window);
    XUngrabServer(display);
    say("gone");
  }
  if (is("requestor-pausing")) {
    convert("UTF8_STRING", first, CurrentTime);
    say("paused");
    getchar();
    describe(first);
  }
  if (is("requestor-times")) {
    convert("TIMESTAMP", first, CurrentTime);
    Time time = *(long *)take(first, &type, &count);
    printf("%s %s\n", name_of(type), time ? "real" : "CurrentTime");
    puts(name_of(convert("UTF8_STRING", first, time - 1)));
    puts(name_of(convert("UTF8_STRING", first, time)));
    puts(name_of(convert("UTF8_STRING", None, time)));
    puts(name_of(convert("MULTIPLE", None, time)));
    puts(name_of(convert("MULTIPLE", list, time)));
  }
  if (is("requestor-multiple")) {
    Atom pairs[] = {atom("text/html"), first, atom("image/png"), atom("THIRD"), atom("MULTIPLE"), list, atom("TEXT"), second};
    XChangeProperty(display, window, list, atom("ATOM_PAIR"), 32, PropModeReplace, (void *)pairs, 8);
    convert("MULTIPLE", list, CurrentTime);
    Atom *result = (Atom *)take(list, &type, &count);
    for (unsigned long i = 0; i < count; i += 2) {
      if (result[i]) describe(result[i + 1]);
      else puts("None");
    }
  }
}

// Clipboard managers

static void play_manager(void) {
  XSelectionRequestEvent request = own("CLIPBOARD_MANAGER");
  puts(name_of(request.target));
  if (is("manager-silent")) return;
  describe(convert("UTF8_STRING", atom("FIRST"), request.time));
  XSetSelectionOwner(display, atom("CLIPBOARD"), window, request.time);
  notify(&request, request.property);
}

int main(int argc, char **argv) {
  if (argc != 2 || !(display = XOpenDisplay(NULL))) return 1;
  role = argv[1];
  setvbuf(stdout, NULL, _IOLBF, 0);
  window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
  XSelectInput(display, window, PropertyChangeMask);
  if (strncmp(role, "owner", 5) == 0) play_owner();
  else if (strncmp(role, "manager", 7) == 0) play_manager();
  else play_requestor();
  XSync(display, False);
  while (getchar() != EOF) {}
  return 0;
}
