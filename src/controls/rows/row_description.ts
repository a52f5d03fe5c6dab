// What screen readers and tests are told of rows. Nothing is worked out until it is asked for.
import type { AccessibleInfo, AccessiblePart, AccessibleParts } from "../../ui/accessible.ts";
import type { Cell } from "./cells.ts";
import type { RowCore } from "./row_core.ts";
import { RowSet } from "./row_set.ts";

/** What a kind of view adds to the description of a row. */
export type RowDetails = Omit<AccessiblePart, "name" | "bounds">;

function cellInfo<Item>(core: RowCore<Item>, cell: Cell<Item>): AccessibleInfo {
  const actions: Record<string, () => void> = {};
  if (cell.checkBox) actions.toggle = () => core.toggleCheck(cell);
  if (core.cells.isEditable(cell)) actions.edit = () => core.edit(cell.row, cell.column);
  return { checked: cell.style.checked, description: cell.style.tooltip, actions };
}

function describeCells<Item>(core: RowCore<Item>, cells: Cell<Item>[]): AccessibleParts {
  const { row } = cells[0];
  return {
    count: cells.length,
    active: row === core.model.cursor ? core.cells.current(cells)?.column : undefined,
    reveal: (column) => core.revealCell(row, column),
    get(column) {
      const cell = cells[column];
      const readOnly = !core.cells.isEditable(cell);
      const selected = core.model.selection.has(row);
      return { ...cellInfo(core, cell), role: "cell", name: cell.text, bounds: cell.bounds, readOnly, selected };
    },
  };
}

function describeRow<Item>(core: RowCore<Item>, row: number, details: RowDetails): AccessiblePart {
  const { model, geometry, host } = core;
  const cells = core.cells.of(row);
  const hasColumns = core.columns.list.length > 0;
  const own = hasColumns ? { parts: describeCells(core, cells), actions: undefined } : cellInfo(core, cells[0]);
  const key = model.identityOf(row, cells[0].item);
  const activate = (): void => {
    core.goTo(row);
    if (!core.view.disposed && model.selectedIndex >= 0) host.activateRow(model.selectedIndex);
  };
  return {
    ...own,
    ...details,
    name: cells.map(({ text }) => text).filter((text) => text !== "").join(" "),
    bounds: geometry.bounds(row),
    // Equal strings or numbers may fill several rows, so they tell nothing apart.
    key: model.key || typeof key === "object" ? key : undefined,
    selected: model.selection.has(row),
    actions: { activate, ...details.actions, ...own.actions },
  };
}

/** The rows of a list, table or tree. */
export function describeRows<Item>(core: RowCore<Item>, detailsOf: (row: number) => RowDetails): AccessibleParts {
  const { model, geometry, columns } = core;
  const { selection } = model;
  return {
    count: model.count,
    get: (row) => describeRow(core, model.checkRow(row, "describe"), detailsOf(row)),
    active: model.cursor < 0 ? undefined : model.cursor,
    shown: geometry.shown,
    multiple: model.multiple,
    selection: { count: selection.size, get: (nth) => selection.at(nth) },
    select(row, selected) {
      if (model.selection.has(model.checkRow(row, "select")) === selected) return;
      if (selected || model.multiple) core.goTo(row, { ctrl: true }, true);
      else core.select(new RowSet());
    },
    reveal: (row) => core.scrollToRow(model.checkRow(row, "scroll to")),
    columns: columns.list.length > 0 ? columns.list.map(({ title }) => title) : undefined,
  };
}
