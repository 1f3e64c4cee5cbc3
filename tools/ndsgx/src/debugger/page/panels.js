// The panels beside the picture. Each function returns the contents of one.

/** @typedef {(index: number) => void} Choose */

const COMMANDS_AROUND = 7;

/** @type {(text: string) => HTMLElement} */
const remark = (text) => element("p", "quiet", text);

/** @type {(pixel: number, buffers: Buffers, chosen: ?number, choosePolygon: Choose) => Node[]} */
function pixelPanel(pixel, { colors, records, drawn }, chosen, choosePolygon) {
  const [color, depth, covers] = [colors[pixel], records[pixel] & DEPTH_MASK, coversOf(pixel)];
  const rgb = [0, 8, 16].map((shift) => (color >> shift) & 255).join(", ");
  const place = `(${pixel % WIDTH}, ${Math.floor(pixel / WIDTH)}) `;
  const heading = element("p", "", place, swatch(cssColor(color)), ` ${rgb}; depth `, depth, `; ID ${records[pixel] >>> 24}`);
  if (covers.length === 0) return [heading, remark("No polygon covers it.")];

  /** @type {(cover: Cover) => string} */
  const fate = (cover) => {
    if (cover.polygon >= drawn) return "not drawn yet";
    if (cover.color >>> 24 === 0) return "a hole in its texture";
    if (cover.depth > depth) return "hidden";
    if (cover.color >>> 24 < 255) return "translucent";
    return cover.depth === depth ? "at the visible depth" : "failed a test";
  };
  const rows = covers.map((cover) => [
    link(`Polygon ${cover.polygon}`, () => choosePolygon(cover.polygon)),
    swatch(cssColor(cover.color)),
    cover.depth,
    fate(cover),
    labelsOf(frame.polygons[cover.polygon].command),
  ]);
  const list = table(["Nearest first", "Colour", "Depth", "", "Label"], rows, covers.findIndex((cover) => cover.polygon === chosen));
  const more = overdrawAt(pixel) - covers.length;
  return more > 0 ? [heading, list, remark(`${more} more lie behind these.`)] : [heading, list];
}

/** @type {(index: number, chooseCommand: Choose) => Node[]} */
function polygonPanel(index, chooseCommand) {
  const { command, id, front, texture, vertices } = frame.polygons[index];
  const facts = `Polygon ${index}, ID ${id}, shows its ${front ? "front" : "back"}. Its last vertex is `;
  const rows = vertices.map(([x, y, depth, red, green, blue, s, t]) => [x, y, depth, `${red}, ${green}, ${blue}`, `${s / 16}, ${t / 16}`]);
  return [
    element("p", "", facts, link(`command ${command}`, () => chooseCommand(command)), "."),
    table(["x", "y", "Depth", "Colour", "Texel"], rows),
    texture === null ? remark("It has no texture.") : textureFigure(texture),
  ];
}

/** @type {(chosen: number, chooseCommand: Choose) => Node[]} */
function commandsPanel(chosen, chooseCommand) {
  const length = Math.min(2 * COMMANDS_AROUND + 1, commandCount);
  const first = Math.max(0, Math.min(chosen - COMMANDS_AROUND, commandCount - length));
  const rows = Array.from({ length }, (_, row) => {
    const { name, parameters } = commandAt(first + row);
    const text = element("code", "", parameters);
    text.title = parameters;
    return [link(`${first + row}`, () => chooseCommand(first + row)), element("code", "", name), text];
  });
  const here = frame.findings.filter((finding) => finding.command === chosen);
  return [table([], rows, chosen - first), ...here.map((finding) => element("p", "warning", finding.cause))];
}

/** @type {(command: number) => Node[]} */
function statePanel(command) {
  const values = [labelsOf(command), ...commandAt(command).state];
  const rows = ["Label", ...frame.commands.stateNames].map((name, index) => [name, element("pre", "", values[index])]);
  return [table([], rows.filter((_, index) => values[index] !== ""))];
}

/** @type {(chooseCommand: Choose) => Node[]} */
function findingsPanel(chooseCommand) {
  if (frame.findings.length === 0) return [remark("None: nothing that is known to go wrong on a console.")];
  return frame.findings.map(({ cause, remedy, first, count, command }) => {
    const place = command === null ? "Not in this frame" : link(`Command ${command}`, () => chooseCommand(command));
    const times = count > 1 ? `${count} times, first at` : "Once, at";
    return element("div", "", element("p", "warning", place, `: ${cause}.`), remark(`Remedy: ${remedy}. ${times} ${first}.`));
  });
}

/** @type {(chooseCommand: Choose) => Node[]} */
function budgetPanel(chooseCommand) {
  const { columns, limits, rows, summary } = frame.budget;
  const cells = rows.map(({ name, depth, command, costs }) => {
    const label = link(name, () => chooseCommand(command));
    label.style.marginLeft = `${depth}em`;
    const figures = costs.map((cost, column) => {
      const limit = limits[column];
      return limit === null ? cost : element("span", "", cost, element("span", "quiet", ` ${Math.round((100 * cost) / limit)}%`));
    });
    return [label, ...figures];
  });
  const hint = rows.length > 1 ? [] : [remark("Wrap drawing code in frame.labelled(name, …) to see what each part costs.")];
  const details = element("details", "", element("summary", "quiet", "What was dropped"), element("pre", "", summary));
  return [table(["", ...columns], cells), ...hint, details];
}

/** @type {(index: number) => HTMLElement} */
function textureFigure(index) {
  const { width, height, format, address, picture } = frame.textures[index];
  const image = picture === null ? remark("No picture") : Object.assign(new Image(), { src: picture, alt: `Texture ${index}` });
  const text = ` ${index}: ${width}×${height}\n${format} at ${hexadecimal(address)}`;
  return element("figure", "", image, element("figcaption", "", swatch(cssColor(distinctColor(index))), text));
}

/** @type {() => Node[]} */
function texturesPanel() {
  return frame.textures.length > 0 ? frame.textures.map((_, index) => textureFigure(index)) : [remark("The frame uses none.")];
}

/** @type {() => Node[]} */
function memoriesPanel() {
  return frame.memories.flatMap(({ name, size, written, ranges }) => {
    /** @type {(start: number, bytes: number, color: string, title: string) => HTMLElement} */
    const block = (start, bytes, color, title) => {
      const made = Object.assign(element("div", ""), { title });
      Object.assign(made.style, { left: `${(100 * start) / size}%`, width: `${(100 * bytes) / size}%`, background: color });
      return made;
    };
    const used = ranges.map(({ texture, start, bytes }) =>
      block(start, bytes, cssColor(distinctColor(texture)), `Texture ${texture}: ${bytes} bytes at ${hexadecimal(start)}`));
    const bar = element("div", "memory", ...(written > 0 ? [block(0, written, "#3b4250", "Up to the last byte written")] : []));
    used.forEach((range) => bar.append(range));
    return [element("p", "", `${name}: written up to `, written, " of ", size, " bytes. This frame's textures are in colour."), bar];
  });
}

