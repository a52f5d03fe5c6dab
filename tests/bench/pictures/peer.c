// Decodes a file with gdk-pixbuf, whole or to fit a square, and prints how many milliseconds the last of three took.
#include <gdk-pixbuf/gdk-pixbuf.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  int side = argc > 2 ? atoi(argv[2]) : 0;
  gint64 elapsed = 0;
  for (int round = 0; round < 3; round++) {
    gint64 start = g_get_monotonic_time();
    GdkPixbuf *stored =
        side ? gdk_pixbuf_new_from_file_at_size(argv[1], side, side, NULL) : gdk_pixbuf_new_from_file(argv[1], NULL);
    if (!stored) return 1;
    GdkPixbuf *upright = gdk_pixbuf_apply_embedded_orientation(stored);
    elapsed = g_get_monotonic_time() - start;
    g_object_unref(upright);
    g_object_unref(stored);
  }
  printf("%f\n", elapsed / 1000.0);
  return 0;
}
