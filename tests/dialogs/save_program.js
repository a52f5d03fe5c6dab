// Asks where to save, starting in a folder, with whatever rights the test leaves it. Prints what happens.
import { App, saveFileDialog } from "../../mod.ts";

const descendants = (widget) => widget ? [widget, ...widget.children.flatMap(descendants)] : [];

await using app = await App.open();
const answer = saveFileDialog(app, { folder: Deno.args[0] });
const [dialog] = app.windows;
const timer = dialog.every(10, () => {
  const text = descendants(dialog.content).find(({ role }) => role === "grid")?.emptyText;
  if (!text || !dialog.focused) return;
  console.log(text);
  timer.dispose();
});
console.log(await answer);
