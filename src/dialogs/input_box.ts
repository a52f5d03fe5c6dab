import { checkHandler } from "../app/emitter.ts";
import { Label } from "../controls/label.ts";
import { TextInput } from "../controls/text/text_input.ts";
import { Column } from "../ui/layout.ts";
import { checkString } from "../ui/widget.ts";
import type { Dialog } from "./dialog.ts";
import type { InputBoxOptions } from "./standard_dialogs.ts";

const WIDTH = 340;

/** Makes a dialog an input box. */
export function fillInputBox(dialog: Dialog<string>, options: InputBoxOptions): void {
  const { message, value, placeholder, password, acceptLabel = "_OK", validate } = options;
  if (validate !== undefined) checkHandler(validate, "validate an input box");
  const input = new TextInput(value, { name: checkString(message, "the message"), placeholder, password });
  // It has its line from the start, so that the buttons do not jump when there is something to say.
  const problem = new Label("", { color: "danger", wrap: true, width: WIDTH, visible: validate !== undefined });
  problem.role = "alert";
  const complain = (text: string): void => {
    problem.text = text;
    input.invalid = text !== "";
  };
  /** The texts that `validate` is still busy with. It may have effects, which a double click must not repeat. */
  const pending = new Set<string>();
  const accept = async (): Promise<void> => {
    const { text } = input;
    if (pending.has(text)) return;
    pending.add(text);
    let complaint;
    try {
      complaint = await validate?.(text);
    } finally {
      pending.delete(text);
    }
    if (dialog.disposed || input.text !== text) return;
    if (!complaint) return dialog.finish(text);
    complain(String(complaint));
    input.focus();
  };
  input.on("change", () => complain(""));
  dialog.content = new Column([new Label(message, { wrap: true, width: WIDTH }), input, problem]);
  dialog.buttons = [{ label: "_Cancel", cancel: true }, {
    label: acceptLabel,
    default: true,
    command: () => {
      const work = accept();
      dialog.deferKeys(work);
      return work;
    },
  }];
}
