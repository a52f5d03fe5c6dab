/**
 * Notifications, the tray and opening links.
 *
 * @module
 */

export { DesktopError } from "./desktop_error.ts";
export {
  DesktopNotification,
  type NotificationAction,
  type NotificationEvents,
  type NotificationOptions,
  notify,
} from "./notification.ts";
export { openFile, openLink } from "./open.ts";
export { TrayIcon, type TrayIconEvents, type TrayIconOptions } from "./tray_icon.ts";
