// One process sends a command to another. Start the lamp, which prints the ID of its window, then command it:
//
//   deno run --allow-ffi examples/remote.ts
//   deno run --allow-ffi examples/remote.ts ID green
import { App, Font, GC, Window } from "../mod.ts";

const COLORS = new Map([["red", 0xd9453d], ["amber", 0xeda62a], ["green", 0x2f9e63]]);
const COMMANDS = [...COLORS.keys(), "quit"];

async function showLamp(): Promise<void> {
  await using app = await App.open({ remoteMessages: true });
  const window = new Window(app, { title: "Lamp", width: 360, height: 240, resizable: false });
  const id = `0x${window.id.toString(16)}`;
  let color: number | undefined;

  window.handle("MENU_COMMAND", ({ command }) => {
    if (command === "quit") return window.close();
    color = COLORS.get(String(command)) ?? color;
    window.invalidate();
  });

  window.on("paint", ({ canvas }) => {
    const { theme, scale } = app;
    const px = (length: number) => Math.round(length * scale);
    const centre = (text: string, fontName: string, foreground: number, baseline: number) => {
      const font = new Font(fontName, { scale });
      canvas.drawString(new GC({ foreground, font }), canvas.width - font.measure(text) >> 1, px(baseline), text);
    };
    canvas.fillEllipse(new GC({ foreground: color ?? theme.border }), px(124), px(32), px(112), px(112));
    centre(`remote.ts ${id} COMMAND`, theme.monoFont, theme.text, 184);
    centre(COMMANDS.join("  ·  "), theme.font, theme.mutedText, 208);
  });

  console.log(`Now run: deno run --allow-ffi examples/remote.ts ${id} green`);
  await app.run();
}

async function send(windowId: number, command: string): Promise<void> {
  await using app = await App.open();
  app.on("error", (error) => fail(`There is no such window: ${error.message}`));
  app.postRemote(windowId, { type: "MENU_COMMAND", command });
  await app.sync();
}

function fail(message: string): void {
  console.error(message);
  Deno.exitCode = 1;
}

const [id, command] = Deno.args;
if (id === undefined) await showLamp();
else if (Number(id) > 1 && COMMANDS.includes(command)) await send(Number(id), command);
else fail(`Usage: remote.ts [ID ${COMMANDS.join("|")}]`);
