"use strict";
/* exported element, make, setText, showBanner, fitCanvas, surface, remPixels, formatNumber, formatShare, makeIcon */

// The page's scripts share one global scope, since browsers do not load modules from disk. Text reaches the page only
// through textContent, so nothing that a bot prints or is named can become markup.

/** @typedef {CanvasRenderingContext2D} Pen */

/**
 * The element with an id.
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [kind]
 * @returns {T}
 */
function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof (kind ?? HTMLElement))) throw new Error(`the page has no #${id}`);
  return /** @type {T} */ (found);
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} className
 * @param {...(Node | string)} children strings become text
 */
function make(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * Leaves unchanged text alone, so that a reader's selection survives.
 * @param {Node} node
 * @param {string} text
 */
function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * Shows a message over the board, or with no verdict hides it.
 * @param {string} verdict
 * @param {string} reason
 */
function showBanner(verdict = "", reason = "") {
  element("banner").hidden = !verdict;
  setText(element("verdict"), verdict);
  setText(element("reason"), reason);
}

/** @param {HTMLCanvasElement} canvas */
function penOf(canvas) {
  return /** @type {Pen} */ (canvas.getContext("2d"));
}

/**
 * Gives a canvas one pixel for each of the screen's, and reports whether that changed it.
 * @param {HTMLCanvasElement} canvas
 */
function fitCanvas(canvas) {
  const width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
  const height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
  if (canvas.width === width && canvas.height === height) return false;
  Object.assign(canvas, { width, height });
  return true;
}

/**
 * A new canvas that is not on the page.
 * @param {number} width
 * @param {number} height
 */
function surface(width, height) {
  return penOf(Object.assign(document.createElement("canvas"), { width, height }));
}

/**
 * A small picture, drawn round the origin in a square of side 1.
 * @param {(pen: Pen) => void} draw
 */
function makeIcon(draw) {
  const side = 96;
  const pen = surface(side, side);
  pen.setTransform(side, 0, 0, side, side / 2, side / 2);
  draw(pen);
  return pen.canvas;
}

/** The canvas pixels in one rem. */
function remPixels() {
  return parseFloat(getComputedStyle(document.documentElement).fontSize) * devicePixelRatio;
}

const formatNumber = new Intl.NumberFormat("en").format;

/**
 * Writes a share as a percentage, with decimals where it is small.
 * @param {number} share
 */
function formatShare(share) {
  return `${share < 0.1 ? Number((100 * share).toPrecision(2)) : Math.round(100 * share)}%`;
}
