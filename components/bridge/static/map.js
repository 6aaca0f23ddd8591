// Draws the map: sea, land, the track, its places, the vessel and the chosen point.
import { $, make, sheet } from "./page.js";
import { palette, waveColours } from "./palette.js";
import { paintArrows, paintHeights } from "./sea.js";
import { northing } from "./view.js";
import { shipAt } from "./voyage.js";

export async function readLand(answer) {
  const path = new Path2D();
  for (const ring of (await answer.json()).geometry?.coordinates.flat() ?? []) {
    ring.forEach(([lon, lat], i) => path[i ? "lineTo" : "moveTo"](lon, -northing(lat)));
  }
  return path;
}

export function drawMap({ state, view, time, frame, land, point, limitM }) {
  const paper = sheet($("map")), { pen, width, height, rem, colour, line } = paper;
  if (!width || !height) return;
  const map = view.on(width, height), colours = waveColours(state.scale);
  const placeOf = (area) => {
    const [south, west, north, east] = area.split(",").map(Number), turn = map.near((west + east) / 2) - (west + east) / 2;
    const [left, top] = map.pixel(north, west + turn), [right, bottom] = map.pixel(south, east + turn);
    return { turn, box: [left, top, right - left, bottom - top] };
  };
  // Hatching shows wherever there is no weather, which must not look like a calm.
  for (let x = -height; x < width; x += rem) line([[x, height], [x + height, 0]], colour("rule"));
  if (frame) {
    const { box } = placeOf(frame.query.area);
    paintHeights(paper, frame.data, box, colours, state.scale.step_m, limitM);
    paintArrows(paper, frame.data, box, (y) => map.place(0, y).lat);
  }
  if (land) {
    pen.save();
    pen.translate(...map.pixel(0, placeOf(land.query.area).turn));
    pen.scale(map.scale, map.scale);
    Object.assign(pen, { fillStyle: colour("land"), strokeStyle: colour("coast"), lineWidth: 1 / map.scale });
    pen.fill(land.data, "evenodd");
    pen.stroke(land.data);
    pen.restore();
  }
  if (state.plan) drawVoyage(paper, map, state.plan, time);
  const [x, y] = map.pixel(point.lat, map.near(point.lon));
  for (const [name, thickness] of [["panel", 6], ["ink", 2.5]]) {
    for (const [dx, dy] of [[1, 0], [-1, 0], [0, 1], [0, -1]]) {
      line([0.5, 1.1].map((reach) => [x + dx * reach * rem, y + dy * reach * rem]), colour(name), thickness);
    }
  }
  drawScale(colours, state.scale.step_m);
}

function drawVoyage(paper, map, plan, time) {
  const { pen, rem, colour, line } = paper, middle = (plan.track[0][2] + plan.track.at(-1)[2]) / 2;
  const pixel = (lat, lon) => map.pixel(lat, lon + map.near(middle) - middle);
  const ship = shipAt(plan, time), here = pixel(ship.lat, ship.lon);
  const part = (keep) => plan.track.filter(([start]) => keep(start)).map(([, lat, lon]) => pixel(lat, lon));
  const ahead = [here, ...part((start) => start > time)];
  const astern = [...part((start) => start <= time), here];
  line(astern, colour("panel"), rem / 4);
  line(astern, colour("accent"), rem / 8, [rem / 4, rem / 3]);
  line(ahead, colour("panel"), rem / 3);
  line(ahead, colour("accent"), rem / 5.5);
  const shape = (fill) => {
    Object.assign(pen, { fillStyle: colour(fill), strokeStyle: colour("panel"), lineWidth: 2 }).fill();
    pen.stroke();
  };
  for (const leg of plan.is_passage ? plan.legs : []) {
    const { lat, lon } = shipAt(plan, leg.arrive);
    pen.beginPath();
    pen.arc(...pixel(lat, lon), rem / 4.5, 0, 2 * Math.PI);
    shape("accent");
  }
  const spots = plan.sites.map((site) => map.pixel(site.lat, map.near(site.lon)));
  const taken = spots.map(([x, y]) => [x - rem / 2, y - rem / 2, rem, rem]);
  for (const { offsetLeft, offsetTop, offsetWidth, offsetHeight } of [$("picture"), $("zoom")]) {
    taken.push([offsetLeft, offsetTop, offsetWidth, offsetHeight]);
  }
  plan.sites.forEach((site, i) => {
    pen.beginPath();
    pen.arc(...spots[i], rem / 3, 0, 2 * Math.PI);
    shape("ink");
    const turn = site.role === "stop" ? plan.stops.findIndex(({ name }) => name === site.name) + 1 : 0;
    [turn ? `${turn} ${site.name}` : site.name, turn].some((words) => words && label(paper, words, spots[i], taken));
  });
  pen.save();
  pen.translate(...here);
  pen.rotate(ship.course);
  pen.beginPath();
  if (ship.isSailing) for (const [x, y] of [[0, -1], [0.6, 0.7], [0, 0.35], [-0.6, 0.7]]) pen.lineTo(x * rem, y * rem);
  else pen.arc(0, 0, rem / 2, 0, 2 * Math.PI);
  pen.closePath();
  shape("accent");
  pen.restore();
}

// On the first side where it hides nothing, if there is one.
function label({ pen, rem, width, colour, text, box }, words, [x, y], taken) {
  const w = pen.measureText(words).width + rem / 2, h = 1.3 * rem, gap = 0.8 * rem;
  const sides = [[-w / 2, -gap - h], [-w / 2, gap], [gap, -h / 2], [-gap - w, -h / 2]];
  const isFree = ([l, t]) =>
    l > 0 && l + w < width && taken.every(([a, b, c, d]) => l > a + c || l + w < a || t > b + d || t + h < b);
  const free = sides.map(([dx, dy]) => [x + dx, y + dy]).find(isFree);
  if (!free) return false;
  taken.push([...free, w, h]);
  box(...free, w, h, colour("panel"));
  text(words, free[0] + rem / 4, free[1] + h / 2, "ink");
  return true;
}

function drawScale(colours, stepM) {
  if ($("scale").dataset.palette === palette()) return;
  $("scale").dataset.palette = palette();
  const bands = colours.map((rgb, band) => {
    const cell = make("span", (band * stepM) % 2 ? "" : String(band * stepM));
    cell.style.borderColor = `rgb(${rgb})`;
    return cell;
  });
  $("scale").replaceChildren(...bands);
}
