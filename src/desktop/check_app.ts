import { App } from "../app/app.ts";
import { RUNTIME, type Runtime } from "../app/runtime.ts";
import { refusal } from "../base/checks.ts";

/** The runtime of a caller's app, which must be open. `action` is whole, as in "make a TrayIcon". */
export function checkApp(app: App, action: string): Runtime {
  if (!(app instanceof App)) throw refusal(app, `${action} for`, "an App");
  if (app[RUNTIME].disposed) throw new Error(`Cannot ${action}: the app has been disposed`);
  return app[RUNTIME];
}
