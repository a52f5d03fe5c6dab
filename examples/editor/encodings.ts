/**
 * What the editor shows and asks about encodings. Text is never converted from a guess before the user has seen it.
 * @module
 */
import {
  Button,
  Column,
  Dialog,
  Label,
  List,
  messageBox,
  Row,
  Separator,
  TextBuffer,
  TextEditor,
  type TextEncoding,
  type TextFormat,
  TextSearch,
  type UnencodableError,
  type Widget,
} from "../../mod.ts";
import type { Document } from "./document.ts";
import { readSample } from "./files/read_file.ts";
import { encodingName, formatName } from "./formats.ts";

const PREVIEW_LENGTH = 4000;

const ENCODINGS: Record<string, readonly TextEncoding[]> = {
  "Unicode": ["utf-8", "utf-16le", "utf-16be"],
  "Arabic": ["windows-1256", "iso-8859-6"],
  "Baltic": ["windows-1257", "iso-8859-13", "iso-8859-4"],
  "Celtic": ["iso-8859-14"],
  "Central European": ["windows-1250", "iso-8859-2"],
  "Chinese, simplified": ["gbk", "gb18030"],
  "Chinese, traditional": ["big5"],
  "Cyrillic": ["windows-1251", "koi8-r", "koi8-u", "ibm866", "iso-8859-5", "x-mac-cyrillic"],
  "Greek": ["windows-1253", "iso-8859-7"],
  "Hebrew": ["windows-1255", "iso-8859-8", "iso-8859-8-i"],
  "Japanese": ["shift_jis", "euc-jp", "iso-2022-jp"],
  "Korean": ["euc-kr"],
  "Nordic": ["iso-8859-10"],
  "Romanian": ["iso-8859-16"],
  "South European": ["iso-8859-3"],
  "Thai": ["windows-874"],
  "Turkish": ["windows-1254"],
  "Vietnamese": ["windows-1258"],
  "Western": ["windows-1252", "iso-8859-15", "macintosh"],
};

const CHOICES = Object.entries(ENCODINGS).flatMap(([script, encodings]) =>
  encodings.map((encoding) => ({ encoding, label: `${script} (${encodingName(encoding)})` }))
);

/** Such as "Cyrillic (KOI8-R)". */
function describe(encoding: TextEncoding): string {
  return CHOICES.find((choice) => choice.encoding === encoding)?.label ?? encodingName(encoding);
}

function makePreview(text: string, focusable: boolean): TextEditor {
  const size = { width: 420, height: 180, minWidth: 160, minHeight: 60, grow: 1 };
  const buffer = new TextBuffer(text);
  return new TextEditor({
    name: "Preview",
    buffer,
    readOnly: true,
    wrap: true,
    lineNumbers: false,
    focusable,
    ...size,
  });
}

/** A text editor has no border of its own. */
function framed(editor: TextEditor): Widget {
  const frame = new Column([editor], { padding: 1, grow: 1 });
  frame.on(
    "paint",
    (painter) => painter.box({ ...frame.bounds, x: 0, y: 0 }, { border: frame.style.colors.border, radius: 0 }),
  );
  return frame;
}

/** The bar under a text whose encoding is a guess. */
export function makeGuessBar(document: Document): Widget {
  const message = `The encoding is a guess: ${describe(document.file.buffer.format.encoding)}.`;
  const label = new Label(message, { wrap: true, grow: 1 });
  label.role = "alert";
  const other = new Button("Choose _Other…", { command: "reloadWithPreview" });
  const keep = new Button("_Keep", { command: () => document.confirmEncoding() });
  return new Column([new Separator(), new Row([label, other, keep], { padding: [6, 12] })], { gap: 0 });
}

/** Offers every encoding. With some bytes, it shows how they read in each. */
function chooseEncoding(document: Document, title: string, sample?: Uint8Array): Promise<TextEncoding | undefined> {
  const list = new List({ items: CHOICES, width: 270, height: 320, minWidth: 140, minHeight: 80, grow: 1 });
  list.selectedItem = CHOICES.find(({ encoding }) => encoding === document.file.buffer.format.encoding);
  const listColumn = new Column([new Label("_Encoding", { for: list }), list], { grow: sample ? 0 : 1 });
  const content = new Row([listColumn], { gap: 12, grow: 1 });
  if (sample) {
    const preview = makePreview("", true);
    const showSample = (): void => {
      if (list.selectedItem) preview.buffer = TextBuffer.fromBytes(sample, { encoding: list.selectedItem.encoding });
    };
    list.on("change", showSample);
    showSample();
    content.add(new Column([new Label("_Preview", { for: preview }), framed(preview)], { grow: 1 }));
  }
  const accept = { run: () => dialog.finish(list.selectedItem?.encoding), enabled: () => list.selectedIndex >= 0 };
  const dialog: Dialog<TextEncoding | undefined> = new Dialog(document.owner, {
    title,
    content,
    buttons: [{ label: "_Cancel", cancel: true }, {
      label: sample ? "_Reload" : "_Select",
      default: true,
      command: accept,
    }],
  });
  list.on("activate", accept.run);
  return dialog.result;
}

/** Shows how the file reads in each encoding, and reloads it in the one that the user picks. */
export async function reloadWithPreview(document: Document): Promise<void> {
  const { owner, file } = document;
  const sample = await owner.deferKeysFor(readSample(file.path!, PREVIEW_LENGTH).catch(() => undefined));
  if (document.disposed) return;
  if (!sample) return owner.showError(`"${document.title}" was not reloaded.`, "The file cannot be read.");
  const encoding = await chooseEncoding(document, "Reload With Encoding", sample);
  if (encoding === undefined || document.disposed) return;
  if (file.guessed && encoding === file.buffer.format.encoding) return document.confirmEncoding();
  await (await owner.loadQuestions()).reload(document, encoding);
}

/** Asks for an encoding to save in, among them all. */
export async function chooseEncodingForSaving(document: Document): Promise<void> {
  const encoding = await chooseEncoding(document, "Encoding for Saving");
  if (encoding === undefined || document.disposed) return;
  await convert(document, { encoding, bom: encoding.startsWith("utf-16") });
}

/** Has the next save use a format. */
export async function convert(document: Document, format: TextFormat): Promise<void> {
  const { file } = document;
  if (file.guessed && format.encoding !== file.buffer.format.encoding) {
    const message = `Convert "${document.title}" to ${formatName(format)}?`;
    if (await askWithResult(document, message, "Con_vert") !== "convert") return;
  }
  document.confirmEncoding(format);
}

/** Resolves to whether the text now has an encoding that holds the character. */
export async function askToChangeEncoding(document: Document, error: UnencodableError): Promise<boolean> {
  const { character, encoding, offset, line, column } = error;
  const { editor } = document;
  // Half of a surrogate pair is all that UTF-8 cannot hold.
  const format = { encoding: encoding === "utf-8" ? "utf-16le" : "utf-8", bom: encoding === "utf-8" } as const;
  const code = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
  const shown = character.isWellFormed() ? `"${character}" (${code})` : "an invalid byte";
  const message = `${encodingName(encoding)} cannot hold ${shown}.`;
  const where = `It is at line ${line + 1}, column ${
    column + 1
  } of "${document.title}". The file has not been changed.`;
  const label = `_Save as ${formatName(format)}`;
  const answer = document.file.guessed ? await askWithResult(document, message, label, where) : await messageBox(
    document.owner,
    {
      title: "Encoding",
      kind: "warning",
      message,
      detail: where,
      buttons: [{ id: "show", label: "Show _It" }, "cancel", { id: "convert", label }],
      default: "cancel",
    },
  );
  if (answer === "show" && offset + character.length <= editor.buffer.length) {
    editor.select(offset, offset + character.length);
    editor.focus();
  }
  if (answer === "convert") document.confirmEncoding(format);
  return answer === "convert";
}

/** Some lines of the text, from the first that is not plain ASCII. */
async function tellingLines(buffer: TextBuffer): Promise<string> {
  await buffer.loaded.catch(() => {});
  const first = (await new TextSearch(buffer, "[^\\x00-\\x7f]", { regex: true, matchCase: true }).find(0))?.start ?? 0;
  const start = Math.max(buffer.lineStart(buffer.lineAt(first)), first - 40);
  return buffer.slice(start, Math.min(buffer.length, start + PREVIEW_LENGTH));
}

/** Shows what a conversion from a guess would make permanent. `where` tells of a character that does not fit. */
async function askWithResult(
  document: Document,
  message: string,
  label: string,
  where?: string,
): Promise<"convert" | "show" | undefined> {
  const { owner, file: { buffer } } = document;
  const text = await owner.holdKeysFor(tellingLines(buffer));
  if (document.disposed) return undefined;
  const warning = `The file was read as ${describe(buffer.format.encoding)}, which is a guess. Converting saves the ` +
    "text as you see it here, for good. If it looks wrong, choose another encoding first.";
  const answer = await new Dialog<"convert" | "show" | "other">(owner, {
    title: "Encoding",
    content: new Column([
      new Label(message, { wrap: true, bold: true, fontScale: 1.1 }),
      new Label(where ? `${where} ${warning}` : warning, { wrap: true, color: "mutedText" }),
      framed(makePreview(text, false)),
    ]),
    buttons: [
      ...where ? [{ label: "Show _It", result: "show" } as const] : [],
      ...document.file.path ? [{ label: "Choose _Other…", result: "other" } as const] : [],
      { label: "_Cancel", cancel: true, default: true },
      { label, result: "convert" },
    ],
  }).result;
  if (document.disposed) return undefined;
  if (answer !== "other") return answer;
  // Not awaited: a reload waits for the save that may have asked this question.
  reloadWithPreview(document);
}
