// The schedule strip, which is also the time slider's face. With no plan it shows the point's waves.
import { $, sheet } from "./page.js";
import { waveColours } from "./palette.js";
import { HOUR, parts } from "./words.js";

let known = {};

// Each midnight in the zone shown, and its day.
export function midnights([start, end], zone) {
  const key = [start, end, zone].join();
  if (known.key !== key) {
    known = { key, days: [] };
    const first = parts(start);
    if (first.hour > 0 && first.hour < 12) known.days.push({ ...first, time: start }); // most of a day, so name it
    for (let time = Math.ceil(start / 900) * 900; time <= end; time += 900) {
      const { hour, minute, weekday, day } = parts(time);
      if (hour !== "00" || minute !== "00") continue;
      known.days.push({ time, weekday, day });
      time += 22 * HOUR;
    }
  }
  return known.days;
}

export function drawStrip({ state: { plan, forecast, scale }, range, zone, time, now, series }) {
  const { pen, width, height, rem, colour, line, text, box } = sheet($("strip"));
  const x = (moment) => ((moment - range[0]) / (range[1] - range[0] || 1)) * width;
  const top = 0.4 * rem, tall = height - 2.6 * rem, middle = top + tall / 2;
  const bar = (from, to, y, h, fill) => box(x(from), y, x(to) - x(from), h, fill);
  const hasPlan = plan && plan.arrive > range[0] && plan.depart < range[1];
  let free = 0;
  for (const day of midnights(range, zone)) {
    line([[x(day.time), 0], [x(day.time), height]], colour("rule"));
    if (x(day.time) < free || x(day.time) > width - 6.5 * rem) continue;
    text(`${day.weekday} ${day.day}`, x(day.time) + rem / 3, height - 0.75 * rem);
    free = x(day.time) + 4 * rem;
  }
  text(parts(time).timeZoneName, width - rem / 3, height - 0.75 * rem, "muted", "right");
  const colours = waveColours(scale), [y, h] = hasPlan ? [top + tall + 0.2 * rem, 0.45 * rem] : [top, tall];
  series?.hs_m.forEach((hs, i) => {
    if (hs === null) return;
    const rgb = colours[Math.min(Math.floor(hs / scale.step_m), colours.length - 1)], from = series.time[i] - HOUR / 2;
    box(Math.floor(x(from)), y, Math.ceil(x(from + HOUR) - x(from)) + 1, h, `rgb(${rgb})`);
  });
  if (hasPlan) {
    line([[x(plan.depart), middle], [x(plan.arrive), middle]], colour("muted"), 2, [2, 3]);
    for (const leg of plan.legs) bar(leg.depart, leg.arrive, middle - tall / 5, tall / 2.5, colour("sail"));
    plan.stops.forEach((stop, i) => {
      const room = x(stop.end) - x(stop.start);
      box(x(stop.start), top, room, tall, colour("service"));
      const words = [`${i + 1} ${stop.name}`, `${i + 1}`].find((each) => pen.measureText(each).width < room - 2);
      if (words) text(words, x(stop.start) + room / 2, middle, "ink", "center");
    });
  }
  if (range[1] > forecast.end) line([[x(forecast.end), 0], [x(forecast.end), height]], colour("caution"), 2, [5, 4]);
  line([[x(now), 0], [x(now), height]], colour("ink"), 2);
  const at = Math.min(Math.max(x(time), 2), width - 2);
  line([[at, 0], [at, height]], colour("accent"), 4);
  box(at - rem / 2.5, 0, rem / 1.25, rem / 2.5, colour("accent"));
}
