import type { Widget } from "../ui/widget.ts";
import type { ChildFrame } from "./child_frame.ts";
import type { FrameWindow } from "./frame_window.ts";

/** How a child frame reaches the frame that holds it. */
export interface FrameHold {
  readonly frame: FrameWindow;
  /** Tells the frame that the tab, menu or commands changed. */
  changed(): void;
  /** Tells the frame that the child has been disposed. */
  gone(): void;
  /** Set while the frame, which the child has agreed to close with, is still asking others. */
  agreed?: boolean;
}

/** What a child frame and its frame share, and programs do not see. */
export interface FrameLink {
  hold?: FrameHold;
  /** The widget that had the focus when the child went to the background. */
  lastFocus?: Widget;
  /** Asks whether the child may close. */
  ask(): boolean | Promise<boolean>;
}

/** The link of each child frame. */
export const links: WeakMap<ChildFrame, FrameLink> = new WeakMap();
