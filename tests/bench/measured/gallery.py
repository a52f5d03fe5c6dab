# A GTK 3 window with the same controls as the gallery's first page. Python only builds it: layout and paint are in C.
import gi

gi.require_version("Gtk", "3.0")
from gi.repository import GdkPixbuf, Gtk


def box(orientation, children, grow=()):
    result = Gtk.Box(orientation=orientation, spacing=8)
    for child in children:
        result.pack_start(child, child in grow, child in grow, 0)
    return result


def row(*children, grow=()):
    return box(Gtk.Orientation.HORIZONTAL, children, grow)


def column(*children, grow=()):
    return box(Gtk.Orientation.VERTICAL, children, grow)


def group(title, child):
    child.set_border_width(12)
    return Gtk.Frame(label=title, child=child)


def labelled(**fields):
    grid = Gtk.Grid(row_spacing=8, column_spacing=8)
    for index, (name, field) in enumerate(fields.items()):
        field.set_hexpand(True)
        grid.attach(Gtk.Label(label=name, xalign=0), 0, index, 1, 1)
        grid.attach(field, 1, index, 1, 1)
    return grid


def buttons(*labels):
    return [Gtk.Button(label=label) for label in labels]


def combo(has_entry):
    result = Gtk.ComboBoxText(has_entry=has_entry)
    result.append_text("Finland")
    result.set_active(0)
    return result


def slider(orientation):
    return Gtk.Scale(orientation=orientation, adjustment=Gtk.Adjustment(value=60, upper=100), draw_value=False)


picture = GdkPixbuf.Pixbuf.new(GdkPixbuf.Colorspace.RGB, False, 8, 120, 120)
picture.fill(0x4C5FD5FF)
texts = column(
    Gtk.Label(label="Labels wrap to the width that they are given, and pictures scale to theirs.", wrap=True, xalign=0),
    Gtk.Label(label="They take <b>bold</b>, <i>italic</i>, colour and <u>links</u>.", use_markup=True, wrap=True, xalign=0),
    Gtk.Label(label="This one can be selected.", xalign=0),
)
checks = column(*[Gtk.CheckButton(label=name) for name in ("All toppings", "Olives", "Basil", "Cheese")])
radios = column(*[Gtk.RadioButton(label=name) for name in ("Small", "Medium", "Large", "Family")])
left = column(
    group("Buttons", column(row(*buttons("Apply", "Reset", "Disabled", "Export")), row(*buttons("Dark theme", "Add", "<", ">")))),
    group("Choices", row(checks, radios, grow=(checks, radios))),
    group("Labels and pictures", row(Gtk.Image.new_from_pixbuf(picture), texts, grow=(texts,))),
)
inputs = labelled(Name=Gtk.Entry(), Password=Gtk.Entry(), Country=combo(False), City=combo(True), Quantity=Gtk.SpinButton())
ranges = labelled(
    Volume=slider(Gtk.Orientation.HORIZONTAL),
    Done=Gtk.ProgressBar(fraction=0.6),
    Busy=Gtk.ProgressBar(),
    Scroll=Gtk.Scrollbar(adjustment=Gtk.Adjustment(value=20, upper=100, page_size=30)),
)
right = column(
    group("Inputs", inputs),
    group("Ranges", row(ranges, slider(Gtk.Orientation.VERTICAL), grow=(ranges,))),
    group("A control of your own", labelled(Rating=Gtk.Label(label="★★★☆☆", xalign=0))),
)
page = row(left, right, grow=(left, right))
page.set_border_width(16)

tabs = Gtk.Notebook()
tabs.append_page(page, Gtk.Label(label="Controls"))
for title in ("Panels", "Lists", "Text", "Dialogs"):
    tabs.append_page(Gtk.Box(), Gtk.Label(label=title))
events = Gtk.ListBox(width_request=190)
events.add(Gtk.Label(label="Opened the gallery", xalign=0))
panes = Gtk.Paned()
panes.pack1(tabs, True, False)
panes.pack2(events, False, False)

menu = Gtk.MenuBar()
for title in ("File", "Edit", "View"):
    menu.append(Gtk.MenuItem(label=title))
toolbar = Gtk.Toolbar()
for name in "go-previous go-next edit-undo edit-redo edit-cut edit-copy edit-paste document-properties help-about".split():
    toolbar.add(Gtk.ToolButton(icon_name=f"{name}-symbolic"))

window = Gtk.Window(title="Gallery", default_width=1080, default_height=680)
window.add(column(menu, toolbar, panes, Gtk.Label(label="Ready", xalign=0), grow=(panes,)))
window.show_all()
Gtk.main()
