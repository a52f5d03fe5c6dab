"""A client of pyatspi that evaluates each line of its input, and prints the result as JSON.

It runs in libatspi's main loop, as Orca does, so that what it has cached stays unless an event says otherwise.
"""
import json
import sys

import pyatspi
from gi.repository import GLib

PID = int(sys.argv[1])
events = []
keys = []
kept = {}


def app():
    return next(a for a in pyatspi.Registry.getDesktop(0) if a is not None and a.get_process_id() == PID)


def walk(node):
    yield node
    for index in range(min(node.childCount, 40)):
        yield from walk(node[index])


def find(role, name=None):
    return next(n for n in walk(app()) if n.getRoleName() == role and name in (None, n.name))


def keep(name, node):
    kept[name] = node


def states(node):
    return sorted(state.value_nick for state in node.getState().getStates())


def relations(node):
    return {
        r.getRelationType().value_nick: [r.getTarget(i) for i in range(r.getNTargets())] for r in node.getRelationSet()
    }


def box(node, kind=pyatspi.DESKTOP_COORDS):
    return dict(zip(("x", "y", "width", "height"), node.queryComponent().getExtents(kind)))


def value(node):
    v = node.queryValue()
    return [v.minimumValue, v.currentValue, v.maximumValue]


def act(node, name=None):
    actions = node.queryAction()
    return actions.doAction([actions.getName(i) for i in range(actions.nActions)].index(name) if name else 0)


def label(thing):
    try:
        return f"{thing.getRoleName()}: {thing.name}"
    except GLib.Error:
        return "gone"


def hear(event):
    data = event.any_data
    shown = label(data) if isinstance(data, pyatspi.Accessible) else data if isinstance(data, str) else ""
    events.append(f"{event.type} {event.detail1} {event.detail2} [{label(event.source)}] {shown}".strip())


def listen_to_keys(taken):
    def hear_key(event):
        if event.type == pyatspi.KEY_PRESSED_EVENT:
            keys.append(event.event_string)
        return event.event_string in taken

    kinds = (pyatspi.KEY_PRESSED_EVENT, pyatspi.KEY_RELEASED_EVENT)
    pyatspi.Registry.registerKeystrokeListener(hear_key, mask=[0, 1, 4], kind=kinds)


def answer(*_):
    line = sys.stdin.readline()
    if not line:
        sys.exit()
    try:
        result = {"value": eval(json.loads(line))}
    except Exception as error:
        result = {"error": repr(error)}
    print(json.dumps(result, default=label), flush=True)
    return True


pyatspi.Registry.registerEventListener(hear, "object:", "window:")
GLib.io_add_watch(0, GLib.PRIORITY_DEFAULT, GLib.IO_IN | GLib.IO_HUP, answer)
pyatspi.Registry.start(gil=False)
