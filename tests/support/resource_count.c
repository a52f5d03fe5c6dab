// Prints "COUNT TYPE" for each type of resource that an X client holds, as the X-Resource extension reports them.
// The client is the one that owns the given resource ID.
#include <X11/Xlib.h>
#include <X11/extensions/XRes.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  Display *display = argc == 3 ? XOpenDisplay(argv[1]) : NULL;
  if (!display) return fputs("usage: resource_count DISPLAY XID\n", stderr), 1;
  int length;
  XResType *types;
  if (!XResQueryClientResources(display, strtoul(argv[2], NULL, 0), &length, &types)) return 1;
  for (int i = 0; i < length; i++) printf("%u %s\n", types[i].count, XGetAtomName(display, types[i].resource_type));
  return 0;
}
