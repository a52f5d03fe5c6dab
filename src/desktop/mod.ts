/**
 * Notifications, the tray and opening links.
 *
 * @module
 */

export {};
