"""A GTK 3 window at X, 300 that is one end of drags. It prints "ready", then a line of JSON for each thing that happens.

usage: gtk_drag.py X source files|text|image [ITEM...]
       gtk_drag.py X target files|text|image|latin1
"""
import json
import sys

import gi

gi.require_version("Gtk", "3.0")
gi.require_version("Gdk", "3.0")
from gi.repository import Gdk, GdkPixbuf, Gio, Gtk

left, role, kind, *items = sys.argv[1:]
ACTIONS = Gdk.DragAction.COPY | Gdk.DragAction.MOVE


def say(*words):
    print(json.dumps(words), flush=True)


def action_of(context):
    return "|".join(context.get_selected_action().value_nicks)


def give(_widget, _context, data, _info, _time):
    uris = [Gio.File.new_for_path(item).get_uri() for item in items] if kind == "files" else []
    if kind == "image":
        picture = GdkPixbuf.Pixbuf.new(GdkPixbuf.Colorspace.RGB, False, 8, 5, 4)
        picture.fill(0x336699FF)
        data.set_pixbuf(picture)
    elif kind == "files":
        # As a file manager does, it offers the names as text too.
        data.set_uris(uris) or data.set_text("\n".join(uris), -1)
    else:
        data.set_text(items[0] * int(items[1]), -1)


def take(_widget, context, _x, _y, data, _info, _time):
    if kind == "files":
        got = [Gio.File.new_for_uri(uri).get_path() for uri in data.get_uris()]
    elif kind == "image":
        picture = data.get_pixbuf()
        got = [picture.get_width(), picture.get_height(), *picture.get_pixels()[:3]]
    elif kind == "latin1":
        got = data.get_data().decode("latin-1")
    else:
        got = data.get_text()
    say("got", action_of(context), got)


def fail(*_):
    say("failed")
    return True


targets = Gtk.TargetList.new([])
if kind == "files":
    targets.add_uri_targets(0)
if kind == "image":
    targets.add_image_targets(0, True)
if kind == "latin1":
    targets.add(Gdk.Atom.intern("text/plain", False), 0, 0)
if kind == "text" or (kind, role) == ("files", "source"):
    targets.add_text_targets(0)

window = Gtk.Window(default_width=120, default_height=120, focus_on_map=False)
area = Gtk.EventBox()
if role == "source":
    area.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], ACTIONS)
    area.drag_source_set_target_list(targets)
    area.connect("drag-begin", lambda *_: say("begin"))
    area.connect("drag-data-get", give)
    area.connect("drag-data-delete", lambda *_: say("delete"))
    area.connect("drag-failed", fail)
    area.connect("drag-end", lambda *_: say("end"))
else:
    area.drag_dest_set(Gtk.DestDefaults.ALL, [], ACTIONS)
    area.drag_dest_set_target_list(targets)
    area.connect("drag-data-received", take)
window.add(area)
window.connect("map-event", lambda *_: print("ready", flush=True))
window.move(int(left), 300)
window.show_all()
Gtk.main()
