import { Column, Grid, Label, Row, ScrollView, type Widget } from "../../mod.ts";

/** Tells the user what has just happened. */
export type Say = (text: string) => void;

/** A label for each control, side by side. */
export function labelled(controls: Record<string, Widget>): Grid {
  const cells = Object.entries(controls).flatMap(([text, control]) => [new Label(text, { for: control }), control]);
  return new Grid(cells, { columns: [0, 1] });
}

/** A page of two equal columns, which scrolls in a small window. */
export function twoColumns(left: Widget[], right: Widget[]): Widget {
  const columns = [left, right].map((groups) => new Column(groups, { gap: 16, grow: 1, width: 400, align: "stretch" }));
  return new ScrollView(new Row(columns, { padding: 16, gap: 16 }));
}
