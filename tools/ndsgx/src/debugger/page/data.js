// What `ndsgx` has written into the page, and ways to look things up in it.
"use strict";

/**
 * @typedef {object} Polygon
 * @property {number} command The command that sent its last vertex.
 * @property {number} id
 * @property {boolean} front
 * @property {?number} texture
 * @property {number[][]} vertices Each is x, y, depth, red, green, blue, s and t.
 *
 * @typedef {{width: number, height: number, format: string, address: number, picture: ?string}} Texture
 * @typedef {{name: string, size: number, written: number, ranges: {texture: number, start: number, bytes: number}[]}} Memory
 * @typedef {{cause: string, remedy: string, first: string, count: number, command: ?number}} Finding
 * @typedef {{name: string, depth: number, command: number, costs: number[]}} BudgetRow
 * @typedef {{polygon: number, depth: number, color: number}} Cover
 *
 * @typedef {object} Frame
 * @property {string} title
 * @property {string} depthMode
 * @property {Polygon[]} polygons
 * @property {{rows: number[], texts: string[], states: number[][], stateNames: string[]}} commands
 * @property {{polygons: number[], sizes: number[], changes: string}} steps
 * @property {{listed: number, words: string}} covers
 * @property {Texture[]} textures
 * @property {Memory[]} memories
 * @property {{columns: string[], limits: (?number)[], rows: BudgetRow[], labels: [number, number, string][], summary: string}} budget
 * @property {Finding[]} findings
 */

const WIDTH = 256;
const HEIGHT = 192;
const PIXELS = WIDTH * HEIGHT;

/** @type {Frame} */
const frame = JSON.parse(document.getElementById("data")?.textContent ?? "");
const commandCount = frame.commands.rows.length / 3;

/** @type {(base64: string) => ArrayBuffer} */
function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes.buffer;
}

const changes = new DataView(decode(frame.steps.changes));
const coverWords = new Uint32Array(decode(frame.covers.words));

/** Where each pixel's count of polygons is in `coverWords`. */
const coverStarts = new Uint32Array(PIXELS);
for (let pixel = 0, at = 0; pixel < PIXELS; pixel++) {
  coverStarts[pixel] = at;
  at += 1 + 3 * Math.min(coverWords[at], frame.covers.listed);
}

/** @type {(pixel: number) => number} */
const overdrawAt = (pixel) => coverWords[coverStarts[pixel]];

/**
 * The polygons that cover a pixel, nearest first.
 * @type {(pixel: number) => Cover[]}
 */
function coversOf(pixel) {
  return Array.from({ length: Math.min(overdrawAt(pixel), frame.covers.listed) }, (_, index) => {
    const at = coverStarts[pixel] + 1 + 3 * index;
    return { polygon: coverWords[at], depth: coverWords[at + 1], color: coverWords[at + 2] };
  });
}

/** @type {(index: number) => {name: string, parameters: string, state: string[]}} */
function commandAt(index) {
  const { rows, texts, states } = frame.commands;
  const [name, parameters, state] = rows.slice(3 * index, 3 * index + 3);
  return { name: texts[name], parameters: texts[parameters], state: states[state].map((text) => texts[text]) };
}

/**
 * The names of the labels that a command lies within, outermost first.
 * @type {(command: number) => string}
 */
function labelsOf(command) {
  const around = frame.budget.labels.filter(([start, end]) => start <= command && command < end);
  return around.map(([, , name]) => name).join(" › ");
}

/**
 * How many polygons have been stored once a command has run.
 * @type {(command: number) => number}
 */
function polygonsBy(command) {
  const next = frame.polygons.findIndex((polygon) => polygon.command > command);
  return next < 0 ? frame.polygons.length : next;
}

/**
 * The colours, and the depths with the polygon IDs above them, after the last step that has drawn
 * no more than `count` polygons.
 * @type {(count: number) => {colors: Uint32Array, records: Uint32Array, drawn: number}}
 */
function buffersAfter(count) {
  const buffers = { colors: new Uint32Array(PIXELS), records: new Uint32Array(PIXELS), drawn: 0 };
  for (let step = 0, at = 0; frame.steps.polygons[step] <= count; step++) {
    buffers.drawn = frame.steps.polygons[step];
    for (const end = at + 10 * frame.steps.sizes[step]; at < end; at += 10) {
      const pixel = changes.getUint16(at, true);
      buffers.colors[pixel] = changes.getUint32(at + 2, true);
      buffers.records[pixel] = changes.getUint32(at + 6, true);
    }
  }
  return buffers;
}

