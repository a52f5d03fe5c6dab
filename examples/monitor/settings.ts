import { CheckBox, ComboBox, Dialog, Grid, Label, NumberInput, Tabs, type Window } from "../../mod.ts";

/** What the user can choose. */
export interface Settings {
  readonly seconds: number;
  readonly theme: "system" | "light" | "dark";
  /** The share of the processors from which a process counts as busy. */
  readonly busy: number;
  readonly logsProcesses: boolean;
}

/** The settings at first. */
export const DEFAULTS: Settings = { seconds: 1, theme: "system", busy: 25, logsProcesses: true };

const THEMES = { system: "As the desktop", light: "Light", dark: "Dark" };

/** Resolves to the settings that the user chose, or to `undefined` if they cancel. */
export function askForSettings(owner: Window, settings: Settings): Promise<Settings | undefined> {
  const seconds = new NumberInput({ value: settings.seconds, min: 0.1, max: 60, step: 0.1 });
  const theme = new ComboBox<Settings["theme"]>({
    items: ["system", "light", "dark"],
    text: (name) => THEMES[name],
    value: settings.theme,
  });
  const busy = new NumberInput({ value: settings.busy, min: 1, max: 100, step: 5 });
  const logs = new CheckBox("_Log processes that start and end", { checked: settings.logsProcesses, columnSpan: 2 });

  const form = { columns: [0, 1] };
  const general = [
    new Label("_Seconds between updates", { for: seconds }),
    seconds,
    new Label("_Theme", { for: theme }),
    theme,
  ];
  const alerts = [new Label("_Busy from (% CPU)", { for: busy }), busy, logs];
  const chosen = (): Settings => ({
    seconds: seconds.value,
    theme: theme.value ?? settings.theme,
    busy: busy.value,
    logsProcesses: logs.checked === true,
  });
  const dialog: Dialog<Settings> = new Dialog(owner, {
    title: "Settings",
    content: new Tabs([
      { title: "General", content: new Grid(general, form) },
      { title: "Alerts", content: new Grid(alerts, form) },
    ], { name: "Settings", padding: 12 }),
    buttons: [{ label: "_Cancel", cancel: true }, {
      label: "_OK",
      default: true,
      command: () => dialog.finish(chosen()),
    }],
  });
  return dialog.result;
}
