export { ChildFrame, type ChildFrameEvents, type ChildFrameOptions } from "../src/frame/child_frame.ts";
export { FrameWindow, type FrameWindowEvents, type FrameWindowOptions } from "../src/frame/frame_window.ts";
export type { StatusStop, StatusStops } from "../src/frame/status_bar.ts";
export { showContextMenu } from "../src/menu/context_menu.ts";
export {
  type CommandItem,
  type DynamicItem,
  type LabeledItem,
  Menu,
  type MenuItem,
  type MenuItemOptions,
  type MenuSource,
  type SeparatorItem,
  type SubmenuItem,
} from "../src/menu/menu.ts";
export { Button, type ButtonEvents, type ButtonOptions } from "../src/controls/button.ts";
export type { ButtonBase } from "../src/controls/button_base.ts";
export { CheckBox, type CheckBoxEvents, type CheckBoxOptions, type CheckState } from "../src/controls/check_box.ts";
export { GroupBox, type GroupBoxOptions } from "../src/controls/group_box.ts";
export { type ImageFit, ImageView, type ImageViewOptions } from "../src/controls/image_view.ts";
export { Label, type LabelOptions } from "../src/controls/label.ts";
export type { LabelColor } from "../src/controls/text/spans.ts";
export { ProgressBar, type ProgressBarOptions } from "../src/controls/progress_bar.ts";
export {
  RadioGroup,
  type RadioGroupEvents,
  type RadioGroupOptions,
  type RadioOption,
} from "../src/controls/radio_group.ts";
export { Separator } from "../src/controls/separator.ts";
export { Slider, type SliderEvents, type SliderOptions } from "../src/controls/slider.ts";
export { Splitter, type SplitterEvents, type SplitterOptions } from "../src/controls/splitter.ts";
export { type TabPage, Tabs, type TabsEvents, type TabsOptions } from "../src/controls/tabs/tabs.ts";
export { Toolbar, type ToolbarButton, type ToolbarItem, type ToolbarOptions } from "../src/controls/toolbar.ts";
