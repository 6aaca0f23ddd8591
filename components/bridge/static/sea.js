// Unpacks a frame (weather.py has its layout) and paints it: heights, wave arrows and wind barbs.
import { clamp } from "./page.js";
import { palette } from "./palette.js";

const UNKNOWN = 255, HS_STEP_M = 0.0625, DIRECTION_STEP = Math.PI / 90, MOST_PIXELS = 700000;
const raster = document.createElement("canvas");
let image, painted;

export async function readFrame(answer) {
  const bytes = new Uint8Array(await answer.arrayBuffer()), [format, rows, columns, every] = bytes;
  const across = Math.ceil(columns / every), count = across * Math.ceil(rows / every), first = 4 + rows * columns;
  if (format !== 1 || bytes.length !== first + 3 * count) throw new Error("Not a frame");
  const [waveFrom, windFrom, windKn] = [0, 1, 2].map((i) => bytes.subarray(first + i * count, first + (i + 1) * count));
  return { rows, columns, every, across, heights: bytes.subarray(4, first), waveFrom, windFrom, windKn };
}

// Heights come rounded down to a step. Moving each towards its neighbours, but within its own step,
// takes the stairs out of the contours.
function smoothed(steps, columns) {
  let heights = Float32Array.from(steps, (step) => (step === UNKNOWN ? NaN : step + 0.5));
  for (let pass = 0; pass < 4; pass++) {
    heights = heights.map((own, i, all) => {
      const mean = (own + all[i - 1] + all[i + 1] + all[i - columns] + all[i + columns]) / 5;
      const isInner = (i + 1) % columns > 1 && mean >= 0;
      return isInner ? clamp(mean, steps[i], steps[i] + 0.999) : own;
    });
  }
  return heights;
}

// `place` is the frame's left, top, width and height on the sheet.
export function paintHeights({ pen, colour }, frame, place, colours, stepM, limitM) {
  const shrink = Math.min(Math.sqrt(MOST_PIXELS / (place[2] * place[3])), 1);
  const width = Math.ceil(place[2] * shrink), height = Math.ceil(place[3] * shrink);
  const wanted = [frame, width, height, palette(), limitM];
  if (!wanted.every((part, i) => part === painted?.[i])) {
    if (image?.width !== width || image.height !== height) {
      image = new ImageData(width, height);
      Object.assign(raster, { width, height });
    }
    pen.fillStyle = colour("accent"); // reads back as #rrggbb
    const accent = [1, 3, 5].map((at) => parseInt(pen.fillStyle.slice(at, at + 2), 16));
    fill(frame, [...colours, accent], stepM / HS_STEP_M, (limitM ?? Infinity) / HS_STEP_M);
    raster.getContext("2d").putImageData(image, 0, 0);
    painted = wanted;
  }
  pen.drawImage(raster, ...place);
}

// Bilinear between nodes, in bands. The last colour dots the sea that is over the limit.
function fill({ rows, columns, heights: steps }, colours, perBand, limit) {
  const { width, height } = image, pixels = new Uint32Array(image.data.buffer), line = new Float32Array(columns);
  const pack = (all) => new Uint32Array(Uint8ClampedArray.from(all.flatMap((rgb) => [...rgb, 255])).buffer);
  // Dark colours are hard to tell apart, so there a line parts the bands.
  const fills = pack(colours), edges = pack(colours.map((rgb) => rgb.map((c) => c + (palette() === "day" ? 0 : 26))));
  const heights = smoothed(steps, columns), top = colours.length - 2, above = new Int8Array(width).fill(-1);
  for (let y = 0; y < height; y++) {
    const down = ((y + 0.5) / height) * (rows - 1), row = Math.floor(down);
    for (let c = 0, i = row * columns; c < columns; c++, i++) {
      line[c] = heights[i] + (heights[i + columns] - heights[i]) * (down - row);
    }
    for (let x = 0, before = -1; x < width; x++) {
      const along = ((x + 0.5) / width) * (columns - 1), c = along | 0;
      const value = line[c] + (line[c + 1] - line[c]) * (along - c);
      const band = value >= 0 ? Math.min((value / perBand) | 0, top) : -1;
      const isEdge = (before >= 0 && band !== before) || (above[x] >= 0 && band !== above[x]);
      const isDot = value > limit && y % 12 < 2 && (x + (y % 24 < 12 ? 0 : 6)) % 12 < 2;
      pixels[y * width + x] = band < 0 ? 0 : (isEdge ? edges : fills)[isDot ? top + 1 : band];
      before = above[x] = band;
    }
  }
}

// Barbs and arrows take turns, like the squares of a chessboard.
export function paintArrows({ pen, rem, colour }, frame, [left, top, width, height], latAt) {
  const { rows, columns, every, across } = frame;
  const dx = (width / (columns - 1)) * every, dy = (height / (rows - 1)) * every;
  const stride = Math.max(Math.round((3.6 * rem) / dx), 1);
  for (let row = 1; row * every < rows; row += stride) {
    for (let column = 1; column < across; column += stride) {
      const i = row * across + column, isWind = ((row + column - 2) / stride) % 2 === 0;
      const from = (isWind ? frame.windFrom : frame.waveFrom)[i], hs = frame.heights[(row * columns + column) * every];
      if (from === UNKNOWN || hs === UNKNOWN) continue;
      pen.save();
      pen.strokeStyle = pen.fillStyle = colour(palette() === "day" && hs * HS_STEP_M >= 4 ? "panel" : "ink");
      pen.globalAlpha = isWind ? 0.85 : 0.5;
      pen.translate(left + column * dx, top + row * dy);
      pen.rotate(from * DIRECTION_STEP);
      pen.scale((latAt(top + row * dy) < 0 ? -rem : rem) / 16, rem / 16); // feathers change sides at the equator
      pen.lineWidth = 1.5;
      pen.beginPath();
      if (isWind) barb(pen, frame.windKn[i]);
      else arrow(pen);
      pen.stroke();
      pen.restore();
    }
  }
}

function arrow(pen) {
  pen.moveTo(0, -9);
  pen.lineTo(0, 9);
  pen.moveTo(-4, 4);
  pen.lineTo(0, 9);
  pen.lineTo(4, 4);
}

// A pennant is 50 kn, a feather 10 and half a feather 5.
function barb(pen, knots) {
  let fives = Math.round(knots / 5), y = -15;
  if (!fives) return pen.arc(0, 0, 4, 0, 2 * Math.PI);
  if (fives === 1) y += 4;
  for (; fives >= 10; fives -= 10, y += 8) {
    pen.moveTo(0, y);
    pen.lineTo(11, y);
    pen.lineTo(0, y + 6);
    pen.fill();
  }
  for (; fives > 0; fives -= 2, y += 4.5) {
    pen.moveTo(0, y);
    pen.lineTo(fives > 1 ? 11 : 5.5, y - (fives > 1 ? 4 : 2));
  }
  pen.moveTo(0, -15);
  pen.lineTo(0, 15);
}
