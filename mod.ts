/**
 * A desktop toolkit for Deno on X11: windows, menus, tabs, controls, dialogs, graphics and threads.
 *
 * ```ts
 * import { App, FrameWindow, Label } from "@x11wb/toolkit";
 *
 * await using app = await App.open();
 * new FrameWindow(app, { title: "Hello", content: new Label("Hello, world") });
 * await app.run();
 * ```
 *
 * @module
 */

export * from "./exports/window.ts";
export * from "./exports/pixels.ts";
export * from "./exports/pictures.ts";
export * from "./exports/ui.ts";
export * from "./exports/controls.ts";
export * from "./exports/editor.ts";
export * from "./exports/rows.ts";
export * from "./exports/text.ts";
export * from "./src/threads/mod.ts";
