/**
 * The web's 2D canvas.
 *
 * @module
 */

export {};
