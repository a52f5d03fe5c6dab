// AT-SPI's numbers for roles and states, and how a widget's description is put in them.

import type { AccessibleInfo } from "../ui/accessible.ts";
import { type Description, isLong } from "./node.ts";

const ROLE_NUMBERS = {
  alert: 2,
  canvas: 6,
  "check box": 7,
  "check menu item": 8,
  "combo box": 11,
  dialog: 16,
  filler: 20,
  frame: 23,
  image: 27,
  label: 29,
  list: 31,
  "list item": 32,
  menu: 33,
  "menu bar": 34,
  "menu item": 35,
  "page tab": 37,
  "page tab list": 38,
  panel: 39,
  "password text": 40,
  "progress bar": 42,
  "push button": 43,
  "radio button": 44,
  "radio menu item": 45,
  "scroll bar": 48,
  separator: 50,
  slider: 51,
  "spin button": 52,
  "split pane": 53,
  "status bar": 54,
  table: 55,
  "table cell": 56,
  "table column header": 57,
  "table row header": 58,
  text: 61,
  "toggle button": 62,
  "tool bar": 63,
  "tool tip": 64,
  tree: 65,
  "tree table": 66,
  application: 75,
  entry: 79,
  heading: 83,
  link: 88,
  "table row": 90,
  "tree item": 91,
  "list box": 98,
  notification: 101,
  "info bar": 102,
  "level bar": 103,
};

/** A role by AT-SPI's name. */
export type Role = keyof typeof ROLE_NUMBERS;

const ROLES_BY_ARIA_NAME: Record<string, Role> = {
  alert: "info bar",
  alertdialog: "alert",
  application: "application",
  button: "push button",
  canvas: "canvas",
  cell: "table cell",
  checkbox: "check box",
  columnheader: "table column header",
  combobox: "combo box",
  dialog: "dialog",
  grid: "table",
  gridcell: "table cell",
  heading: "heading",
  image: "image",
  img: "image",
  label: "label",
  link: "link",
  list: "list",
  listbox: "list box",
  listitem: "list item",
  menu: "menu",
  menubar: "menu bar",
  menuitem: "menu item",
  menuitemcheckbox: "check menu item",
  menuitemradio: "radio menu item",
  meter: "level bar",
  notification: "notification",
  option: "list item",
  progressbar: "progress bar",
  radio: "radio button",
  row: "table row",
  rowheader: "table row header",
  scrollbar: "scroll bar",
  searchbox: "entry",
  separator: "separator",
  slider: "slider",
  spinbutton: "spin button",
  status: "status bar",
  switch: "toggle button",
  tab: "page tab",
  table: "table",
  tablist: "page tab list",
  textbox: "entry",
  toolbar: "tool bar",
  tooltip: "tool tip",
  tree: "tree",
  treegrid: "tree table",
  treeitem: "tree item",
  window: "frame",
};

function isMultiline({ text }: AccessibleInfo): boolean {
  return typeof text === "object" && text.lineAt !== undefined;
}

/** What AT-SPI calls a thing. One with a role that it does not know is a panel. */
export function roleOf({ role, name, info }: Description): Role {
  if (info.secret) return "password text";
  if (role === "textbox" && isMultiline(info)) return "text";
  // Orca counts the items of a list by asking for each one, but takes a table's word for its size.
  if (role === "listbox" && isLong(info.parts)) return "table";
  if (role === "button" && info.pressed !== undefined) return "toggle button";
  if (role === "menuitem" && info.expanded !== undefined) return "menu";
  if (role === "separator" && info.value) return "split pane";
  if (Object.hasOwn(ROLES_BY_ARIA_NAME, role)) return ROLES_BY_ARIA_NAME[role];
  return name === "" ? "filler" : "panel";
}

/** The number that stands for a role. */
export function roleNumber(role: Role): number {
  return ROLE_NUMBERS[role];
}

const STATE_BITS = {
  active: 1,
  checked: 4,
  collapsed: 5,
  editable: 7,
  enabled: 8,
  expandable: 9,
  expanded: 10,
  focusable: 11,
  focused: 12,
  horizontal: 14,
  modal: 16,
  "multi-line": 17,
  multiselectable: 18,
  pressed: 20,
  selectable: 22,
  selected: 23,
  sensitive: 24,
  showing: 25,
  "single-line": 26,
  transient: 28,
  vertical: 29,
  visible: 30,
  "manages-descendants": 31,
  indeterminate: 32,
  "invalid-entry": 36,
  "selectable-text": 38,
  "is-default": 39,
  checkable: 41,
  "has-popup": 42,
  "read-only": 43,
};

/** A state by AT-SPI's name. */
export type State = keyof typeof STATE_BITS;

/** With these roles, `selected` only says where the keyboard is in the group. */
const NEVER_SELECTED = ["radio", "button", "columnheader"];

/** The states that follow from a description, which are all but `focused`. */
export function statesOf({ role, info, enabled, states }: Description): State[] {
  const { checked, pressed, expanded, readOnly, parts } = info;
  const text = typeof info.text === "object" ? info.text : undefined;
  const isField = ["textbox", "searchbox", "spinbutton"].includes(role) || text?.replace !== undefined;
  const selected = NEVER_SELECTED.includes(role) ? undefined : info.selected;
  const holds: Partial<Record<State, boolean>> = {
    visible: true,
    showing: true,
    enabled,
    sensitive: enabled,
    checkable: checked !== undefined,
    // Orca reads a toggle button by this state, as GTK's have no other.
    checked: checked === true || pressed,
    pressed,
    indeterminate: checked === "mixed" || (role === "progressbar" && !info.value),
    expandable: expanded !== undefined && role !== "menuitem",
    expanded: expanded === true && role !== "menuitem",
    collapsed: expanded === false && role !== "menuitem",
    "has-popup": expanded !== undefined && ["menuitem", "combobox", "button"].includes(role),
    selectable: selected !== undefined,
    selected,
    editable: isField && !readOnly,
    "read-only": isField && readOnly,
    "multi-line": isMultiline(info),
    "single-line": isField && !isMultiline(info),
    "selectable-text": text?.select !== undefined,
    "invalid-entry": info.invalid,
    "is-default": info.default,
    horizontal: info.orientation === "horizontal",
    vertical: info.orientation === "vertical",
    multiselectable: parts?.multiple,
    // It tells a reader not to go through all the rows.
    "manages-descendants": parts?.shown !== undefined,
    ...states,
  };
  return (Object.keys(holds) as State[]).filter((state) => holds[state]);
}

/** States as they are sent: a set of bits in two words. */
export function stateWords(states: readonly State[]): number[] {
  const words = new Uint32Array(2);
  for (const state of states) words[STATE_BITS[state] >> 5] |= 1 << (STATE_BITS[state] & 31);
  return [...words];
}
