// AT-SPI's Selection, Table and TableCell. Each call describes only the rows that it asks about.

import { type Interface, method, property } from "../dbus/objects.ts";
import { BusError } from "../dbus/values.ts";
import type { AccessibleParts } from "../ui/accessible.ts";
import type { Node, PartNode } from "./node.ts";
import { asUser, found, outOfRange, type Subject } from "./request.ts";

/** More selected rows than this are to be asked for one by one, and are not selected or deselected at a stroke. */
const MOST_AT_ONCE = 10_000;

/** What can be selected in a thing: its parts, or else its children, as in a row of tabs. */
type Choices = Pick<AccessibleParts, "count" | "multiple" | "select"> & {
  selection: NonNullable<AccessibleParts["selection"]>;
};

function listed(indexes: number[]): Choices["selection"] {
  return { count: indexes.length, get: (nth) => indexes[nth] };
}

function choicesOf({ node, description }: Subject): Choices {
  const { parts } = description.info;
  if (parts) {
    const { count, multiple, selection = listed([]) } = parts;
    return { count, multiple, selection, select: parts.select?.bind(parts) };
  }
  const children = node.children.map((child) => child.describe());
  return {
    count: children.length,
    selection: listed([...children.keys()].filter((index) => children[index]?.info.selected)),
    select(index, selected) {
      const { enabled, info } = children[index]!;
      const [act] = Object.values(info.actions ?? {});
      // To click a menu's item is more than to select it.
      if (!selected || !enabled || !act || description.role !== "tablist") return false;
      return act();
    },
  };
}

function checkIndex(index: number, count: number, what: string): number {
  if (index < 0 || index >= count) throw outOfRange(what, index);
  return index;
}

function selectedIndexes({ selection }: Choices): number[] {
  if (selection.count > MOST_AT_ONCE) throw new BusError("LimitsExceeded", "Ask for these rows by index");
  return Array.from({ length: selection.count }, (_, nth) => selection.get(nth));
}

function select(subject: Subject, indexes: Iterable<number>, selected: boolean): [boolean] {
  const { select, count } = choicesOf(subject);
  const all = Array.from(indexes, (index) => checkIndex(index, count, "child"));
  return asUser(subject, select && (() => all.every((index) => select(index, selected) as unknown !== false)));
}

function isSelected({ node }: Subject, index: number): [boolean] {
  return [found(node.childAt(index), "child", index).describe()?.info.selected === true];
}

/** Which children are selected. */
export function selectionInterface(subject: Subject): Interface {
  const { node, directory } = subject;
  function nthSelected(nth: number): number {
    const { selection } = choicesOf(subject);
    return selection.get(checkIndex(nth, selection.count, "selected child"));
  }
  return {
    properties: { NSelectedChildren: property("i", () => choicesOf(subject).selection.count) },
    methods: {
      GetSelectedChild: method("i", "(so)", (nth) => [directory.refer(node.childAt(nthSelected(nth)))]),
      IsChildSelected: method("i", "b", (index) => isSelected(subject, index)),
      SelectChild: method("i", "b", (index) => select(subject, [index], true)),
      DeselectChild: method("i", "b", (index) => select(subject, [index], false)),
      DeselectSelectedChild: method("i", "b", (nth) => select(subject, [nthSelected(nth)], false)),
      ClearSelection: method("", "b", () => select(subject, selectedIndexes(choicesOf(subject)), false)),
      SelectAll: method("", "b", () => {
        const { multiple, count } = choicesOf(subject);
        return multiple && count <= MOST_AT_ONCE ? select(subject, Array(count).keys(), true) : [false];
      }),
    },
  };
}

/** What a combo box has chosen. While its list is closed, this is all that Orca reads when the choice changes. */
export function choiceInterface({ node, directory }: Subject, choice: string): Interface {
  const count = choice === "" ? 0 : 1;
  return {
    properties: { NSelectedChildren: property("i", () => count) },
    methods: {
      GetSelectedChild: method("i", "(so)", (nth) => {
        return [directory.refer(node.standIn(checkIndex(nth, count, "selected child"), "option", choice))];
      }),
    },
  };
}

function headersIn(node: Node): Node[] {
  return node.children.flatMap((child) => child.describe()?.role === "columnheader" ? [child] : headersIn(child));
}

/** The widget that heads a column, or where the table has none, a stand-in with the title. */
function headerOf(table: Node, column: number): Node | undefined {
  const titles = table.parts?.columns;
  if (!titles) return undefined;
  const title = found(titles[column], "column", column);
  const widgets = headersIn(table);
  return widgets.length === titles.length ? widgets[column] : table.standIn(column, "columnheader", title);
}

/** Rows and columns. A cell's index counts cells, row by row. A list is one column, whose cells are its items. */
export function tableInterface(subject: Subject, rows: AccessibleParts): Interface {
  const { node, directory } = subject;
  const { columns = [""] } = rows;
  const checkRow = (row: number) => checkIndex(row, rows.count, "row");
  const checkColumn = (column: number) => checkIndex(column, columns.length, "column");
  const checkCell = (index: number) => checkIndex(index, rows.count * columns.length, "cell");
  const nothing = () => directory.refer(undefined);
  return {
    properties: {
      NRows: property("i", () => rows.count),
      NColumns: property("i", () => columns.length),
      NSelectedRows: property("i", () => rows.selection?.count ?? 0),
      NSelectedColumns: property("i", () => 0),
      Caption: property("(so)", nothing),
      Summary: property("(so)", nothing),
    },
    methods: {
      GetAccessibleAt: method("ii", "(so)", (row, column) => {
        checkColumn(column);
        const whole = node.partAt(checkRow(row))!;
        return [directory.refer(rows.columns ? whole.partAt(column) : whole)];
      }),
      GetIndexAt: method("ii", "i", (row, column) => [checkRow(row) * columns.length + checkColumn(column)]),
      GetRowAtIndex: method("i", "i", (index) => [Math.floor(checkCell(index) / columns.length)]),
      GetColumnAtIndex: method("i", "i", (index) => [checkCell(index) % columns.length]),
      GetRowColumnExtentsAtIndex: method("i", "biiiib", (index) => {
        const row = Math.floor(checkCell(index) / columns.length);
        return [true, row, index % columns.length, 1, 1, isSelected(subject, row)[0]];
      }),
      GetRowExtentAt: method("ii", "i", () => [1]),
      GetColumnExtentAt: method("ii", "i", () => [1]),
      GetRowDescription: method("i", "s", () => [""]),
      GetColumnDescription: method("i", "s", (column) => [columns[checkColumn(column)]]),
      GetRowHeader: method("i", "(so)", () => [nothing()]),
      GetColumnHeader: method("i", "(so)", (column) => [directory.refer(headerOf(node, column))]),
      GetSelectedRows: method("", "ai", () => [selectedIndexes(choicesOf(subject))]),
      GetSelectedColumns: method("", "ai", () => [[]]),
      IsRowSelected: method("i", "b", (row) => isSelected(subject, checkRow(row))),
      IsColumnSelected: method("i", "b", () => [false]),
      IsSelected: method("ii", "b", (row) => isSelected(subject, checkRow(row))),
      AddRowSelection: method("i", "b", (row) => select(subject, [row], true)),
      RemoveRowSelection: method("i", "b", (row) => select(subject, [row], false)),
      AddColumnSelection: method("i", "b", () => [false]),
      RemoveColumnSelection: method("i", "b", () => [false]),
    },
  };
}

/** Where a cell is in its table. */
export function tableCellInterface({ directory }: Subject, row: PartNode, column: number): Interface {
  return {
    properties: {
      Position: property("(ii)", () => [row.index, column]),
      RowSpan: property("i", () => 1),
      ColumnSpan: property("i", () => 1),
      Table: property("(so)", () => directory.refer(row.parent)),
    },
    methods: {
      GetRowColumnSpan: method("", "iiii", () => [row.index, column, 1, 1]),
      GetRowHeaderCells: method("", "a(so)", () => [[]]),
      GetColumnHeaderCells: method("", "a(so)", () => {
        const header = headerOf(row.parent, column);
        return [header ? [directory.refer(header)] : []];
      }),
    },
  };
}
