// Builds the page's elements. Strings only ever become text, since some come from users' files.

/** @typedef {Node | string | number} Content */

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(tag: string, className: string, ...content: Content[]) => HTMLElement} */
function element(tag, className, ...content) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...content.map((part) => (typeof part === "number" ? part.toLocaleString("en") : part)));
  return made;
}

/** @type {(text: Content, action: () => void) => HTMLElement} */
function link(text, action) {
  const button = element("button", "link", text);
  button.addEventListener("click", action);
  return button;
}

/** @type {(headings: string[], rows: Content[][], chosen?: number) => HTMLElement} */
function table(headings, rows, chosen) {
  const made = element("table", "");
  if (headings.length > 0) made.append(element("tr", "", ...headings.map((text) => element("th", "", text))));
  rows.forEach((cells, index) => {
    made.append(element("tr", index === chosen ? "chosen" : "", ...cells.map((cell) => element("td", "", cell))));
  });
  return made;
}

/** @type {(css: string) => HTMLElement} */
function swatch(css) {
  const made = element("span", "swatch");
  made.style.background = css;
  return made;
}

/** @type {(rgba: number) => string} */
const cssColor = (rgba) => `rgb(${rgba & 255} ${(rgba >> 8) & 255} ${(rgba >> 16) & 255} / ${(rgba >>> 24) / 255})`;

/** @type {(red: number, green: number, blue: number) => number} */
const opaque = (red, green, blue) => (red | (green << 8) | (blue << 16) | (255 << 24)) >>> 0;

/**
 * A colour that is far from those of nearby numbers.
 * @type {(number: number) => number}
 */
function distinctColor(number) {
  /** @type {(phase: number) => number} */
  const channel = (phase) => 150 + 95 * Math.cos(2.4 * number + phase);
  return opaque(channel(0), channel(2.1), channel(4.2));
}

/** @type {(value: number) => string} */
const hexadecimal = (value) => `0x${value.toString(16).toUpperCase()}`;

