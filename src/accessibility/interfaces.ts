import type { Interface } from "../dbus/objects.ts";
import { accessibleInterface, actionInterface, componentInterface, valueInterface } from "./basic_interfaces.ts";
import { PartNode } from "./node.ts";
import type { Subject } from "./request.ts";
import { choiceInterface, selectionInterface, tableCellInterface, tableInterface } from "./row_interfaces.ts";
import { textOf } from "./text.ts";
import { editableTextInterface, textInterface } from "./text_interfaces.ts";
import { roleOf } from "./vocabulary.ts";

/**
 * The AT-SPI interfaces of a node, by their full names. A reader asks only once which these are, so they go by what the
 * node is, where they can, and not by what it can do now.
 */
export function interfacesOf(subject: Subject): Record<string, Interface> {
  const { node, description } = subject;
  const { info } = description;
  const role = roleOf(description);
  const all: Record<string, Interface> = {};
  function add(name: string, members: Interface): void {
    all[`org.a11y.atspi.${name}`] = members;
  }
  add("Accessible", accessibleInterface(subject, () => Object.keys(all)));
  if (node.parent) add("Component", componentInterface(subject));
  if (info.actions) add("Action", actionInterface(subject));
  if (info.value || role === "progress bar") add("Value", valueInterface(subject));
  const text = textOf(description);
  if (text) add("Text", textInterface(subject, text));
  if (text && (text.replace || description.role === "textbox")) {
    add("EditableText", editableTextInterface(subject, text));
  }
  const hasChoices = info.parts?.selection || ["page tab list", "menu bar", "menu"].includes(role);
  if (hasChoices) add("Selection", selectionInterface(subject));
  if (role === "combo box" && typeof info.text === "string") add("Selection", choiceInterface(subject, info.text));
  if (info.parts && (info.parts.columns || description.role === "listbox")) {
    add("Table", tableInterface(subject, info.parts));
  }
  if (!(node instanceof PartNode)) return all;
  const { parent } = node;
  if (parent instanceof PartNode && parent.parent.parts?.columns) {
    add("TableCell", tableCellInterface(subject, parent, node.index));
  } else if (parent.describe()?.role === "listbox") {
    add("TableCell", tableCellInterface(subject, node, 0));
  }
  return all;
}
