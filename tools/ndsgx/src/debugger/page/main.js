// What the user has chosen, and the events that change it.

/**
 * `limit` is the last command that is drawn, and `command` the one whose state is shown.
 * @typedef {{view: string, limit: number, command: number, polygon: ?number, pixel: ?number}} Choice
 */

const lastCommand = Math.max(0, commandCount - 1);
const slider = /** @type {HTMLInputElement} */ (byId("slider"));

/** @type {Choice} */
const choice = { view: "Colour", limit: lastCommand, command: lastCommand, polygon: null, pixel: null };

/** @type {Choose} */
const chooseCommand = (command) => {
  const polygon = frame.polygons.findIndex((each) => each.command === command);
  show({ command: Math.min(command, lastCommand), polygon: polygon < 0 ? choice.polygon : polygon });
};

/** @type {Choose} */
const choosePolygon = (polygon) => show({ polygon, command: frame.polygons[polygon].command });

/** @type {Choose} */
const drawUpTo = (limit) => {
  const count = polygonsBy(limit);
  show({ limit, command: limit, polygon: limit < lastCommand && count > 0 ? count - 1 : null });
};

/** @type {(changed: Partial<Choice>) => void} */
function show(changed) {
  const { view, limit, command, polygon, pixel } = Object.assign(choice, changed);
  const buffers = buffersAfter(polygonsBy(limit));
  drawPicture(view, buffers, polygon, pixel);
  for (const button of byId("views").children) button.setAttribute("aria-pressed", `${button.textContent === view}`);
  byId("legend").textContent = VIEWS[view].legend;
  slider.value = `${limit}`;
  byId("position").textContent = `Drawn up to command ${limit} of ${lastCommand}: ${buffers.drawn} of ${frame.polygons.length} polygons.`;

  if (pixel !== null) byId("pixel").replaceChildren(...pixelPanel(pixel, buffers, polygon, choosePolygon));
  byId("polygon-section").hidden = polygon === null;
  if (polygon !== null) byId("polygon").replaceChildren(...polygonPanel(polygon, chooseCommand));
  if (commandCount > 0) {
    byId("commands").replaceChildren(...commandsPanel(command, chooseCommand));
    byId("state").replaceChildren(...statePanel(command));
  }
}

/** @type {(event: MouseEvent) => void} */
function pickPixel({ clientX, clientY }) {
  const { left, top, width, height } = byId("stage").getBoundingClientRect();
  /** @type {(share: number, size: number) => number} */
  const place = (share, size) => Math.max(0, Math.min(Math.floor(share * size), size - 1));
  const pixel = place((clientY - top) / height, HEIGHT) * WIDTH + place((clientX - left) / width, WIDTH);
  const count = polygonsBy(choice.limit);
  const seen = coversOf(pixel).find((cover) => cover.polygon < count && cover.color >>> 24 !== 0);
  show(seen ? { pixel, polygon: seen.polygon, command: frame.polygons[seen.polygon].command } : { pixel, polygon: null });
}

document.title = byId("title").textContent = frame.title;
byId("totals").textContent = `${frame.polygons.length} polygons stored, ${commandCount} commands, ${frame.textures.length} textures, ${frame.findings.length} findings`;
for (const view of Object.keys(VIEWS)) {
  const button = element("button", "", view);
  button.addEventListener("click", () => show({ view }));
  byId("views").append(button);
}
slider.max = `${lastCommand}`;
slider.addEventListener("input", () => drawUpTo(slider.valueAsNumber));
byId("previous").addEventListener("click", () => drawUpTo(frame.polygons[polygonsBy(choice.limit - 1) - 1]?.command ?? 0));
byId("next").addEventListener("click", () => drawUpTo(frame.polygons[polygonsBy(choice.limit)]?.command ?? lastCommand));
byId("stage").addEventListener("click", pickPixel);
byId("findings").append(...findingsPanel(chooseCommand));
byId("budget").append(...budgetPanel(chooseCommand));
byId("textures").append(...texturesPanel());
byId("memories").append(...memoriesPanel());
show({});
