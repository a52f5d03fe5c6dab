import {
  acceptDrops,
  type App,
  BackgroundFiles,
  decodeImage,
  type DecodeImageOptions,
  FrameWindow,
  type Image,
  ImageView,
  Label,
  List,
  messageBox,
  Toolbar,
  Tree,
} from "../../mod.ts";
import { type Entry, entryAt, isPicture, list, rename } from "./files.ts";

const ZOOM_STEP = 1.5;

/** Opens the browser's window on a folder. */
export function openPictures(app: App, path: string): FrameWindow {
  const files = new BackgroundFiles();
  const root = entryAt(path);
  let pictures: Entry[] = [];
  let previewing = new AbortController();
  let caption = "";

  const folders = new Tree<Entry>({
    name: "Folders",
    items: [root],
    key: ({ path }) => path,
    hasChildren: () => true,
    children: (folder) => list(files, folder, "folders").catch(() => []),
    cellStyle: () => ({ icon: "folder" }),
    border: false,
    width: 180,
  });
  const grid = new List<Entry>({
    name: "Pictures",
    // A file that cannot be read keeps its icon, and the preview says why.
    thumbnail: (picture, options) => read(picture, options).catch(() => undefined),
    thumbnailSize: 112,
    cellStyle: () => ({ icon: "image" }),
    emptyText: "No pictures here. Choose a folder, or drop files.",
    editable: true,
    border: false,
  });
  const preview = new ImageView(undefined, { name: "Preview", zoomable: true, width: 420 });
  const hasPreview = (): boolean => preview.image !== undefined;

  const frame: FrameWindow = new FrameWindow(app, {
    width: 1180,
    height: 680,
    toolbar: new Toolbar([
      { label: "Rename", icon: "edit", command: "rename", showLabel: true },
      { label: "Copy", icon: "copy", command: "copyPicture", showLabel: true },
      new Label("", { grow: 1 }),
      { label: "Zoom Out", icon: "zoomOut", command: "zoomOut" },
      { label: "Fit", icon: "zoomFit", command: "fit" },
      { label: "Zoom In", icon: "zoomIn", command: "zoomIn" },
    ]),
    leftPane: folders,
    content: grid,
    rightPane: preview,
    status: "",
    statusStops: [{ at: 70, fromRight: true, align: "end" }],
    commands: {
      rename: { run: () => grid.editCell(grid.selectedIndex), enabled: () => grid.selectedIndex >= 0, hotkey: "F2" },
      copyPicture: { run: () => app.clipboard.writeImage(preview.image!), enabled: hasPreview, hotkey: "Ctrl+C" },
      zoomIn: { run: () => preview.zoomTo(preview.magnification * ZOOM_STEP), enabled: hasPreview, hotkey: "Ctrl++" },
      zoomOut: { run: () => preview.zoomTo(preview.magnification / ZOOM_STEP), enabled: hasPreview, hotkey: "Ctrl+-" },
      fit: { run: () => preview.resetZoom(), enabled: hasPreview, hotkey: "Ctrl+0" },
      quit: { run: () => frame.close(), hotkey: "Ctrl+Q" },
    },
  });
  folders.on("change", showFolder);
  preview.on("zoom", showStatus);
  grid.on("change", showPreview);
  grid.on("edit", ({ item, text }) => renamePicture(item, text));
  grid.on("dispose", () => {
    previewing.abort();
    files.dispose();
  });
  acceptDrops(frame, { types: ["files"], onDrop: ({ files }) => addPictures(files.filter(isPicture)) });
  folders.selectedItem = root;
  folders.expand(root);
  grid.focus();
  showFolder();
  return frame;

  async function read({ path }: Entry, options: DecodeImageOptions): Promise<Image> {
    return decodeImage(await files.readFile(path), options);
  }

  function showStatus(): void {
    const { image, magnification } = preview;
    const details = image ? `${image.width} × ${image.height}  ·  ${Math.round(100 * magnification)} %` : "";
    frame.status = `${caption}\t${details}`;
  }

  async function showFolder(): Promise<void> {
    const folder = folders.selectedItem;
    if (!folder) return;
    frame.title = `${folder.name} – Pictures`;
    const found = await list(files, folder, "pictures").catch((error: Error) => error);
    if (frame.disposed || folders.selectedItem?.path !== folder.path) return;
    pictures = found instanceof Error ? [] : found;
    grid.items = pictures;
    grid.selectedItem = pictures.at(0);
    await showPreview();
    if (found instanceof Error && !frame.disposed) frame.status = found.message;
  }

  async function showPreview(): Promise<void> {
    previewing.abort();
    previewing = new AbortController();
    const { signal } = previewing;
    const picture = grid.selectedItem;
    const result = picture && await read(picture, { signal }).catch((error: Error) => error);
    if (signal.aborted) return;
    caption = result instanceof Error ? result.message : picture ? `${grid.selectedIndex + 1} of ${grid.count}` : "";
    preview.image = result instanceof Error ? undefined : result;
    preview.resetZoom();
    showStatus();
  }

  /** Dropped files are shown beside the folder's own. They stay where they are on the disk. */
  function addPictures(paths: string[]): boolean {
    if (paths.length === 0) return false;
    const known = new Set(pictures.map(({ path }) => path));
    pictures = [...paths.filter((path) => !known.has(path)).map(entryAt), ...pictures];
    grid.refresh(pictures);
    grid.selectedItem = pictures.find(({ path }) => path === paths[0]);
    grid.scrollToRow(grid.selectedIndex);
    showPreview();
    return true;
  }

  async function renamePicture(picture: Entry, name: string): Promise<void> {
    const error = await rename(files, picture, name.trim()).catch((error: Error) => error);
    if (frame.disposed) return;
    if (!error) return grid.refresh();
    await messageBox(frame, { kind: "error", message: `Cannot rename “${picture.name}”`, detail: error.message });
  }
}
