import { List, Splitter, Table, TextEditor, Tree, type Widget } from "../../mod.ts";

interface Body {
  name: string;
  children?: Body[];
}

const PLANETS = [
  { name: "Mercury", radius: 2440, year: 88, moons: [] },
  { name: "Venus", radius: 6052, year: 225, moons: [] },
  { name: "Earth", radius: 6371, year: 365, moons: ["Moon"] },
  { name: "Mars", radius: 3390, year: 687, moons: ["Phobos", "Deimos"] },
  { name: "Jupiter", radius: 69911, year: 4333, moons: ["Io", "Europa", "Ganymede", "Callisto"] },
  { name: "Saturn", radius: 58232, year: 10759, moons: ["Enceladus", "Rhea", "Titan"] },
  { name: "Uranus", radius: 25362, year: 30687, moons: ["Miranda", "Titania", "Oberon"] },
  { name: "Neptune", radius: 24622, year: 60190, moons: ["Triton"] },
];

/** A tree, a table and a list of a million rows, between splitters. */
export function listsPage(say: (text: string) => void): Widget {
  const bodies = PLANETS.map(({ name, moons }): Body => ({
    name,
    children: moons.length ? moons.map((name) => ({ name })) : undefined,
  }));
  const tree = new Tree<Body>({ name: "Moons", border: false, items: bodies });
  tree.expand(4);
  const table = new Table({
    name: "Planets",
    border: false,
    items: PLANETS,
    multiple: true,
    columns: [
      { title: "Planet", field: "name" },
      { title: "Radius (km)", field: "radius", align: "end" },
      { title: "Year (days)", field: "year", align: "end" },
    ],
  });
  const list = new List({
    name: "Rows",
    border: false,
    items: { count: 1_000_000, get: (index) => `Row ${index + 1} of a million` },
  });
  tree.on("change", (body) => say(body?.name ?? ""));
  table.on("change", () => say(`${table.selectedCount} selected`));
  list.on("activate", (row) => say(`Opened: ${row}`));
  const right = new Splitter(table, list, { orientation: "vertical", grow: 1 });
  return new Splitter(tree, right, { position: 220 });
}

/** The text editor. */
export function textPage(): Widget {
  return new TextEditor({
    name: "Editor",
    lineNumbers: true,
    wrap: true,
    text: "An editor with undo, wrapping and line numbers.\n\nΚαλημέρα · Привет · 你好 · مرحبا\n",
  });
}
