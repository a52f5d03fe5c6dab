// A validated form. Run it with: deno run --allow-ffi examples/form.ts
import { App, Button, CheckBox, Column, Grid, Label, messageBox, Row, TextInput, WidgetWindow } from "../mod.ts";

/** A label and an input, over a line that says what is wrong with it. */
function field(label: string, valid: RegExp, complaint: string, password = false) {
  const input = new TextInput("", { password, width: 260 });
  const problem = new Label("", { color: "danger", fontScale: 0.9 });
  const check = (): boolean => {
    input.invalid = !valid.test(input.text);
    problem.text = input.invalid ? complaint : "";
    // A screen reader says the tooltip when the focus comes to the input.
    input.tooltip = problem.text || undefined;
    return !input.invalid;
  };
  input.on("blur", () => input.text !== "" && check());
  input.on("change", () => input.invalid && check());
  return { input, check, cells: [new Label(label, { for: input, minWidth: 72 }), input, new Label(), problem] };
}

const name = field("_Name", /\S/, "Enter your name.");
const email = field("_Email", /^[^\s@]+@[^\s@]+\.[^\s@]+$/, "Enter an address like ada@example.org.");
const password = field("_Password", /^.{8,}$/, "Use at least 8 characters.", true);
const fields = [name, email, password];
const terms = new CheckBox("I _accept the terms");

async function submit(): Promise<void> {
  const wrong = fields.filter(({ check }) => !check()).at(0);
  if (wrong) return wrong.input.focus();
  await messageBox(window, { message: `Welcome, ${name.input.text}`, detail: `You signed up as ${email.input.text}.` });
  await window.close();
}

await using app = await App.open();
const window = new WidgetWindow(app, {
  title: "Sign Up",
  content: new Column([
    new Label("Create an account", { bold: true, fontScale: 1.4 }),
    new Grid([...fields.flatMap(({ cells }) => cells), new Label(), terms], { columns: [0, 1], gap: 4, grow: 1 }),
    new Row([
      new Button("_Cancel", { cancel: true, command: (): unknown => window.close() }),
      new Button("_Sign Up", { default: true, command: { run: submit, enabled: () => terms.checked === true } }),
    ], { justify: "end" }),
  ], { padding: 20, gap: 16 }),
});
await app.run();
