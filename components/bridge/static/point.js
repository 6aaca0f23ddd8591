// The forecast at one point: in words at the time shown, as a graph, and as a table.
import { $, make, sheet, write } from "./page.js";
import { midnights } from "./strip.js";
import { HOUR, bearing, figure, parts, position } from "./words.js";

const TABLE_STEP_H = 3;
let tabled = [];

export function drawPoint(scene) {
  const { point, series, time, isLinkDown } = scene, hasWeather = series?.hs_m.some((hs) => hs !== null);
  write($("place"), point.name ?? position(point.lat, point.lon));
  const i = series ? Math.round((time - series.time[0]) / HOUR) : -1;
  let words = isLinkDown ? "No link: this point's forecast cannot be fetched." : "Fetching this point's forecast…";
  if (series) words = hasWeather ? "No forecast for this time." : "No forecast here. Tap the sea where it is coloured.";
  if (hasWeather && series.time[i]) {
    words =
      `Waves ${figure(series.hs_m[i], 1)} m, ${figure(series.tp_s[i], 0)} s, from ${bearing(series.wave_from_deg[i])}\n` +
      `Wind ${figure(series.wind_kn[i], 0)} kn from ${bearing(series.wind_from_deg[i])}`;
  }
  write($("reading"), words);
  if ($("table").hidden) drawGraph(scene, hasWeather && series);
  else drawTable(scene, hasWeather && series, i);
}

function drawGraph({ point, time, zone, range }, series) {
  const { width, height, rem, colour, line, text } = sheet($("graph"));
  if (!series) return;
  const left = 1.7 * rem, right = width - rem / 4, each = (height - 1.4 * rem) / 2, [start, end] = range;
  const x = (moment) => left + ((moment - start) / (end - start || 1)) * (right - left);
  const panels = [
    ["Wave height Hs, m", series.hs_m, "ink", 2, point.limit_m],
    ["Wind, kn", series.wind_kn, "wind", 20],
  ];
  panels.forEach(([title, values, name, step, limit], n) => {
    const top = n * each + 1.6 * rem, bottom = (n + 1) * each - 0.3 * rem;
    const most = Math.ceil(Math.max(...values, limit ?? 0, 0.1) / step) * step;
    const y = (value) => bottom - (value / most) * (bottom - top);
    text(title, left, top - 0.8 * rem, name);
    for (const value of [0, most / 2, most]) {
      line([[left, y(value)], [right, y(value)]], colour("rule"));
      text(value, left - rem / 3, y(value), "muted", "right");
    }
    for (const day of midnights(range, zone)) line([[x(day.time), top], [x(day.time), bottom]], colour("rule"));
    if (limit) {
      line([[left, y(limit)], [right, y(limit)]], colour("accent"), 1.5, [6, 4]);
      text(`limit ${limit} m`, right, top - 0.8 * rem, "accent", "right");
    }
    const isShown = (i) => values[i] !== null && series.time[i] >= start && series.time[i] <= end;
    line(values.map((value, i) => (isShown(i) ? [x(series.time[i]), y(value)] : null)), colour(name), rem / 6.5);
    line([[x(time), top], [x(time), bottom]], colour("accent"), 2);
  });
  let free = 0;
  for (const day of midnights(range, zone)) {
    if (x(day.time) < free || x(day.time) > right - 4.5 * rem) continue;
    text(day.weekday, x(day.time) + 2, height - 0.7 * rem);
    free = x(day.time) + 2.4 * rem;
  }
  text(parts(time).timeZoneName, right, height - 0.7 * rem, "muted", "right");
}

function drawTable({ point, zone }, series, index) {
  if (tabled[0] !== series || tabled[1] !== zone) {
    tabled = [series, zone];
    $("table").replaceChildren(series ? table(series, point.limit_m) : "");
  }
  const row = $("table").querySelector("tbody")?.rows[Math.round(index / TABLE_STEP_H)];
  if (!row || row.hasAttribute("aria-current")) return;
  $("table").querySelector("[aria-current]")?.removeAttribute("aria-current");
  row.setAttribute("aria-current", "time");
  $("table").scrollTop = row.offsetTop - $("table").querySelector("thead").offsetHeight;
}

function table(series, limit) {
  const zones = new Set(series.time.map((time) => parts(time).timeZoneName));
  const headings = [`Time\n${[...zones].join("/")}`, "Hs\nm", "Tp\ns", "Waves\nfrom", "Wind\nkn", "Wind\nfrom"];
  const rows = series.time.flatMap((time, i) => {
    if (i % TABLE_STEP_H) return [];
    const { weekday, day, hour, minute } = parts(time), isOver = limit && series.hs_m[i] > limit;
    const cells = [
      (isOver ? "▲" : "") + figure(series.hs_m[i], 1),
      figure(series.tp_s[i], 0),
      bearing(series.wave_from_deg[i]),
      figure(series.wind_kn[i], 0),
      bearing(series.wind_from_deg[i]),
    ].map((words) => make("td", words));
    if (isOver) cells[0].className = "over";
    return make("tr", make("th", `${weekday} ${day} ${hour}:${minute}`), ...cells);
  });
  return make("table", make("thead", make("tr", ...headings.map((words) => make("th", words)))), make("tbody", ...rows));
}
