import {
  Column,
  ComboBox,
  GC,
  Image,
  List,
  mixColors,
  type Painter,
  type Rect,
  Splitter,
  Table,
  TextEditor,
  Tree,
  type Widget,
} from "../../mod.ts";

type Say = (text: string) => void;

interface Body {
  name: string;
  /** In kilometres. */
  radius: number;
  children?: Body[];
}

interface Planet extends Body {
  color: number;
  /** The mean, in degrees Celsius. */
  temperature: number;
  seen?: boolean;
}

function moons(radii: Record<string, number>): Body[] {
  return Object.entries(radii).map(([name, radius]) => ({ name, radius }));
}

const PLANETS: readonly Planet[] = [
  { name: "Mercury", radius: 2440, temperature: 167, color: 0x9c948c },
  { name: "Venus", radius: 6052, temperature: 464, color: 0xe3bb76, seen: true },
  { name: "Earth", radius: 6371, temperature: 15, color: 0x3f7fd4, seen: true, children: moons({ Moon: 1737 }) },
  { name: "Mars", radius: 3390, temperature: -65, color: 0xc9592f, children: moons({ Phobos: 11, Deimos: 6 }) },
  {
    name: "Jupiter",
    radius: 69911,
    temperature: -110,
    color: 0xd2a47c,
    children: moons({ Io: 1822, Europa: 1561, Ganymede: 2634, Callisto: 2410 }),
  },
  { name: "Saturn", radius: 58232, temperature: -140, color: 0xe0cb94, children: moons({ Rhea: 764, Titan: 2575 }) },
  { name: "Uranus", radius: 25362, temperature: -195, color: 0x93d3de, children: moons({ Titania: 789, Oberon: 761 }) },
  { name: "Neptune", radius: 24622, temperature: -200, color: 0x4463d6, children: moons({ Triton: 1353 }) },
];

const LARGEST_RADIUS = Math.max(...PLANETS.map(({ radius }) => radius));

/** A tree with columns, under a combo box that finds a body by any part of its name. */
function moonTree(say: Say): Widget {
  const tree = new Tree<Body>({
    name: "Moons",
    border: false,
    grow: 1,
    items: PLANETS,
    columns: [{ title: "Body", field: "name" }, { title: "km", field: "radius", align: "end", width: 70 }],
  });
  tree.expand(PLANETS[4]);
  tree.on("change", (body) => say(body?.name ?? ""));

  const bodies = PLANETS.flatMap((planet): Body[] => [planet, ...planet.children ?? []]);
  const names = bodies.map(({ name }) => name);
  const finder = new ComboBox({ items: names, editable: true, filter: true, placeholder: "Find a body" });
  finder.on("change", (name) => {
    const body = bodies[names.indexOf(name)];
    if (!body) return;
    tree.expand(body);
    tree.selectedItem = body;
  });
  return new Column([new Column([finder], { padding: 6 }), tree], { gap: 0 });
}

function paintSizeBar(painter: Painter, { radius }: Planet, rect: Rect): void {
  const { style } = painter;
  const height = style.px(6);
  const track = { ...rect, y: rect.y + ((rect.height - height) >> 1), height };
  const width = Math.max(height, Math.round(rect.width * radius / LARGEST_RADIUS));
  painter.box(track, { fill: style.colors.inactiveSelection, radius: height / 2 });
  painter.box({ ...track, width }, { fill: style.colors.accent, radius: height / 2 });
}

/** A table with check boxes, names to edit, coloured cells and a column that it paints itself. */
function planetTable(say: Say): Widget {
  const table = new Table<Planet>({
    name: "Planets",
    border: false,
    items: PLANETS.map((planet) => ({ ...planet })),
    multiple: true,
    columns: [
      { title: "Seen", field: "seen", text: () => "", width: 72, cellStyle: ({ seen = false }) => ({ checked: seen }) },
      { title: "Planet", field: "name", editable: true, cellStyle: ({ seen }) => ({ bold: seen }) },
      {
        title: "Temperature",
        text: ({ temperature }) => `${temperature} °C`,
        align: "end",
        cellStyle: ({ temperature }, colors) =>
          temperature > 100 ? { color: colors.danger, icon: "warning", tooltip: "Hotter than boiling water" } : {},
      },
      { title: "Radius", field: "radius", paintCell: paintSizeBar },
    ],
  });
  table.on("change", () => say(`${table.selectedCount} selected`));
  table.on("check", ({ item, checked }) => item.seen = checked);
  table.on("edit", ({ item, text }) => item.name = text);
  return table;
}

function drawPlanet(color: number, side: number): Image {
  // Drawn large and then scaled, for a smooth edge.
  const large = 3 * side;
  const image = new Image(large, large);
  image.fillRectangle(new GC({ foreground: 0x11141c }), 0, 0, large, large);
  for (let step = 0; step < 16; step++) {
    const size = Math.round(large * (0.76 - 0.04 * step));
    const corner = Math.round(large * (0.12 + 0.011 * step));
    const gc = new GC({ foreground: mixColors(0x11141c, color, 0.4 + 0.04 * step) });
    image.fillArc(gc, corner, corner, size, size, 0, 360);
  }
  return image.scaled(side, side);
}

/** A grid of a million thumbnails, each drawn when it comes into view, which can be renamed. */
function worldGrid(say: Say): Widget {
  const names = new Map<number, string>();
  const grid = new List<number>({
    name: "Worlds",
    border: false,
    items: { count: 1_000_000, get: (index) => index },
    text: (index) => names.get(index) ?? `World ${index + 1}`,
    thumbnailSize: 72,
    thumbnail: (index, { width }) => drawPlanet(PLANETS[index * 5 % 7].color, width),
    editable: true,
  });
  grid.on("edit", ({ item, text }) => names.set(item, text));
  grid.on("activate", (index) => say(`Opened world ${index + 1}`));
  return grid;
}

function millionRows(say: Say): Widget {
  const list = new List({
    name: "Rows",
    border: false,
    items: { count: 1_000_000, get: (index) => `Row ${index + 1} of a million` },
  });
  list.on("activate", (row) => say(`Opened: ${row}`));
  return list;
}

/** A tree, a list, a table and a grid of thumbnails, between splitters. */
export function listsPage(say: Say): Widget {
  const left = new Splitter(moonTree(say), millionRows(say), { orientation: "vertical" });
  const right = new Splitter(planetTable(say), worldGrid(say), { orientation: "vertical", grow: 1 });
  return new Splitter(left, right, { position: 240 });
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
