"""A service on GLib's own implementation of D-Bus, which shares no code with libdbus."""
import os

from gi.repository import Gio, GLib

bus = Gio.bus_get_sync(Gio.BusType.SESSION)


def signal(destination, interface, member, body):
    bus.emit_signal(destination, "/peer", interface, member, body)


def be_odd(victim):
    def send(message):
        bus.send_message(message, Gio.DBusSendMessageFlags.NONE)

    def call(path, interface, member, body=GLib.Variant("()", ())):
        message = Gio.DBusMessage.new_method_call(victim, path, interface, member)
        message.set_body(body)
        return message

    send(call("/", None, "Ping"))
    send(call("/thing", None, "constructor"))
    send(call("/thing", "org.freedesktop.DBus.Properties", "Get", GLib.Variant("(ss)", ("__proto__", "toString"))))
    deep = GLib.Variant("ay", b"")
    for _ in range(60):
        deep = GLib.Variant("v", deep)
    send(call("/thing", "test.Thing", "Add", GLib.Variant.new_tuple(deep)))
    for _ in range(20):
        message = call("/thing", "test.Thing", "Add", GLib.Variant("(h)", (0,)))
        message.set_unix_fd_list(Gio.UnixFDList.new_from_array([os.open("/dev/full", os.O_RDONLY)]))
        send(message)
    unasked = Gio.DBusMessage.new()
    unasked.set_message_type(Gio.DBusMessageType.METHOD_RETURN)
    unasked.set_destination(victim)
    unasked.set_reply_serial(1)
    send(unasked)
    signal(victim, "test.Peer", "Said", GLib.Variant("(i)", (7,)))
    signal(victim, "test.Peer", "Disconnected", None)


def answer(message):
    member, body = message.get_member(), message.get_body()
    reply = message.new_method_reply()
    if member == "Ignore":
        return
    if member == "Echo":
        reply.set_body(body)
    elif member == "Print":
        reply.set_body(GLib.Variant("(s)", (body.print_(True),)))
    elif member == "Read":
        fd = message.get_unix_fd_list().get(body[0])
        reply.set_body(GLib.Variant("(s)", (os.read(fd, 100).decode(),)))
    elif member == "Say":
        signal(None, "test.Peer", "Said", body)
    elif member == "BeOdd":
        be_odd(message.get_sender())
    else:
        reply = message.new_method_error_literal("test.Error.Refused", "not today")
    bus.send_message(reply, Gio.DBusSendMessageFlags.NONE)


def sift(_bus, message, incoming):
    if incoming and message.get_message_type() == Gio.DBusMessageType.METHOD_CALL:
        GLib.idle_add(answer, message)
        return None
    return message


bus.add_filter(sift)
Gio.bus_own_name_on_connection(bus, "test.Peer", Gio.BusNameOwnerFlags.NONE, lambda *_: print("ready", flush=True))
GLib.MainLoop().run()
