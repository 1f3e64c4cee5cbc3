// The picture, in each of its views.

/**
 * @typedef {ReturnType<typeof buffersAfter>} Buffers
 * @typedef {{legend: string, paint: (buffers: Buffers) => Uint32Array}} View
 */

const DEPTH_MASK = 0xffffff;
const OUTLINE_SCALE = 3;
const HEAT = [
  opaque(0, 0, 0), opaque(30, 60, 150), opaque(30, 160, 170), opaque(70, 190, 70),
  opaque(235, 220, 60), opaque(245, 140, 40), opaque(230, 50, 50), opaque(255, 255, 255),
];

/** @type {Record<string, View>} */
const VIEWS = {
  Colour: {
    legend: "The 3D engine's output. A chequered pixel is transparent.",
    paint: ({ colors }) => colors,
  },
  Depth: {
    legend: `The depth buffer, in ${frame.depthMode} mode. Nearer is brighter; shades go by rank, so that small steps show.`,
    paint({ records }) {
      const depths = [...new Set(records.map((record) => record & DEPTH_MASK))].sort((a, b) => b - a);
      const shades = new Map(depths.map((depth, rank) => [depth, rank && 40 + (215 * rank) / (depths.length - 1)]));
      return records.map((record) => {
        const shade = shades.get(record & DEPTH_MASK) ?? 0;
        return opaque(shade, shade, shade);
      });
    },
  },
  Overdraw: {
    legend: "Polygons over each pixel: 0 black, 1 blue, 2 teal, 3 green, 4 yellow, 5 orange, 6 red, more white.",
    paint: ({ colors, drawn }) =>
      colors.map((_, pixel) => {
        const later = coversOf(pixel).filter((cover) => cover.polygon >= drawn).length;
        const unlisted = drawn < frame.polygons.length ? Math.max(0, overdrawAt(pixel) - frame.covers.listed) : 0;
        return HEAT[Math.min(overdrawAt(pixel) - later - unlisted, HEAT.length - 1)];
      }),
  },
  "Polygon IDs": {
    legend: "A colour for each polygon ID: that of the last translucent polygon over a pixel, or else of the opaque one.",
    paint: ({ records }) => records.map((record) => distinctColor(record >>> 24)),
  },
  Wireframe: {
    legend: "Every stored polygon, after clipping, hidden or not. Those that show their back are orange.",
    paint: ({ colors }) => colors.map((color) => (((color >>> 2) & 0x3f3f3f) | (255 << 24)) >>> 0),
  },
};

/** @type {(id: string) => CanvasRenderingContext2D} */
const contextOf = (id) =>
  /** @type {CanvasRenderingContext2D} */ (/** @type {HTMLCanvasElement} */ (byId(id)).getContext("2d"));

/** @type {(context: CanvasRenderingContext2D, polygon: Polygon, color: string, width: number) => void} */
function outline(context, polygon, color, width) {
  context.beginPath();
  for (const [x, y] of polygon.vertices) context.lineTo(x * OUTLINE_SCALE + 0.5, y * OUTLINE_SCALE + 0.5);
  context.closePath();
  Object.assign(context, { strokeStyle: color, lineWidth: width, lineJoin: "round" });
  context.stroke();
}

/** @type {(view: string, buffers: Buffers, polygon: ?number, pixel: ?number) => void} */
function drawPicture(view, buffers, polygon, pixel) {
  const image = new ImageData(WIDTH, HEIGHT);
  new Uint32Array(image.data.buffer).set(VIEWS[view].paint(buffers));
  contextOf("picture").putImageData(image, 0, 0);

  const context = contextOf("outlines");
  context.clearRect(0, 0, WIDTH * OUTLINE_SCALE, HEIGHT * OUTLINE_SCALE);
  if (view === "Wireframe") {
    for (const each of frame.polygons.slice(0, buffers.drawn)) outline(context, each, each.front ? "#9fe8ff" : "#ffb454", 1);
  }
  if (polygon !== null) outline(context, frame.polygons[polygon], "#ff3df0", 2);
  if (pixel !== null) {
    const [left, top] = [pixel % WIDTH, Math.floor(pixel / WIDTH)].map((place) => place * OUTLINE_SCALE);
    for (const [color, reach] of /** @type {[string, number][]} */ ([["#000", 4], ["#fff", 2]])) {
      Object.assign(context, { strokeStyle: color, lineWidth: 2 });
      context.strokeRect(left - reach, top - reach, OUTLINE_SCALE + 2 * reach, OUTLINE_SCALE + 2 * reach);
    }
  }
}

