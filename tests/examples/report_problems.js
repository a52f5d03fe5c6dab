// Preloaded into an example. It prints the title of each window that gets the keyboard, after what a reader could not use.
import { App } from "../../mod.ts";
import { RUNTIME } from "../../src/app/runtime.ts";
import { accessibilityProblems } from "../../src/testing/audit.ts";

const open = App.open;
App.open = async (options) => {
  const app = await open.call(App, options);
  let latest;
  const timer = setInterval(() => {
    if (app.disposed) return;
    const front = [...app[RUNTIME].windows.values()].find((core) => core.focused && core.front === core)?.window;
    if (!front || front === latest) return;
    latest = front;
    for (const problem of accessibilityProblems(app)) console.log(`problem: ${problem}`);
    console.log(`checked: ${front.title}`);
  }, 10);
  Deno.unrefTimer(timer);
  return app;
};
