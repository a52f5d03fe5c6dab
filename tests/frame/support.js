import { ChildFrame } from "../../src/frame/child_frame.ts";
import { FrameWindow } from "../../src/frame/frame_window.ts";
import { Field, shown } from "../menu/support.js";
import { compileC, runOn } from "../support/programs.js";

/** A frame with a child for each title, the last at the front. */
export async function open(ui, titles, options = {}) {
  const frame = new FrameWindow(ui.app, { x: 50, y: 50, width: 600, height: 300, ...options });
  for (const title of titles) frame.addChild(new ChildFrame({ title, content: new Field() }));
  return await shown(ui, frame);
}

/** The titles in order, with the one at the front in brackets. */
export function order(frame) {
  return frame.children.map((child) => child === frame.focusedChild ? `[${child.title}]` : child.title).join("");
}

export function closeButton(ui, title) {
  return ui.find("tab", title).children[0];
}

/** Has a C program send messages, each its type and then its words. */
export async function sendFromOutside(ui, window, ...messages) {
  const sender = compileC(`${import.meta.dirname}/send_message.c`, "-lX11");
  await runOn(ui.display, sender, window.id, ...messages);
  await ui.idle();
}
