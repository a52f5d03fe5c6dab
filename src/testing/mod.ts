/**
 * Tests an app on a private Xvfb, through real input. It needs `--allow-ffi` and `--allow-run`.
 *
 * ```ts
 * import { Button, WidgetWindow } from "@x11wb/toolkit";
 * import { TestApp } from "@x11wb/toolkit/testing";
 *
 * Deno.test("the button closes the window", async () => {
 *   await using ui = await TestApp.start();
 *   const window = new WidgetWindow(ui.app, { content: new Button("Done", { command: () => window.close() }) });
 *   await ui.click(ui.find("button", "Done"));
 *   await ui.waitFor(() => window.disposed);
 * });
 * ```
 *
 * @module
 */

export { type MatchOptions, matchScreenshot } from "./match_screenshot.ts";
export type { Robot } from "./robot.ts";
export { type ClickOptions, type PointOptions, TestApp, type TestAppOptions } from "./test_app.ts";
export { VirtualDisplay, type VirtualDisplayOptions } from "./virtual_display.ts";
export { waitFor, type WaitOptions } from "./wait_for.ts";
