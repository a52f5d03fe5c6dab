import { checkOptionalFunction, checkString } from "../base/checks.ts";
import { word } from "../base/words.ts";
import { Label } from "../controls/label.ts";
import { TextInput } from "../controls/text/text_input.ts";
import { Column } from "../ui/layout/row_and_column.ts";
import { linkLabel } from "../ui/widget_access.ts";
import type { Dialog } from "./dialog.ts";
import { ScrollingText } from "./scrolling_text.ts";
import type { InputBoxOptions } from "./standard_dialogs.ts";

const WIDTH = 340;

/** Makes a dialog an input box. */
export function fillInputBox(dialog: Dialog<string>, options: InputBoxOptions): void {
  const { message, value, placeholder, password, acceptLabel = word("_OK"), validate } = options;
  checkOptionalFunction(validate, "validate an input box with");
  const prompt = new Label(checkString(message, "show the message"), { wrap: true, width: WIDTH });
  const input = new TextInput(value, { placeholder, password });
  // The label's `for` would read an underscore in the message as a mnemonic.
  linkLabel(prompt, input);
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
  dialog.content = new Column([new ScrollingText(prompt), input, problem]);
  dialog.buttons = [{ label: word("_Cancel"), cancel: true }, {
    label: acceptLabel,
    default: true,
    command: () => {
      const work = accept();
      dialog.deferKeys(work);
      return work;
    },
  }];
}
