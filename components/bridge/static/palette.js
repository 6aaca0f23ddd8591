// Day, dusk and night: chosen, or following the sun.
import { $, press, remembered } from "./page.js";

const RAD = Math.PI / 180;
// In the dark a higher sea is the brighter one, so that a calm screen gives off the least light.
const RAMPS = {
  dusk: [[14, 26, 40], [26, 62, 96], [62, 76, 146], [128, 72, 146], [176, 84, 104]],
  night: [[1, 3, 6], [7, 20, 34], [27, 27, 62], [62, 24, 56], [98, 26, 22]],
};
let choice = remembered("palette") ?? "auto";

export const palette = () => document.documentElement.dataset.palette;

export function choosePalette(value) {
  remembered("palette", (choice = value));
}

// Until the place is known, Auto stays dark.
export function applyPalette(time, place) {
  const height = place ? sunHeightDeg(time, place) : -90;
  const name = choice !== "auto" ? choice : height > 3 ? "day" : height > -6 ? "dusk" : "night";
  if (name !== palette()) document.documentElement.dataset.palette = name;
  press($("palettes"), choice);
}

// Good to a degree or so, from the sun's mean longitude and anomaly.
export function sunHeightDeg(time, { lat, lon }) {
  const days = time / 86400 - 10957.5, anomaly = (357.529 + 0.98560028 * days) * RAD;
  const longitude = (280.459 + 0.98564736 * days + 1.915 * Math.sin(anomaly)) * RAD, tilt = 23.44 * RAD;
  const declination = Math.asin(Math.sin(tilt) * Math.sin(longitude));
  const ascension = Math.atan2(Math.cos(tilt) * Math.sin(longitude), Math.cos(longitude));
  const hourAngle = (280.46 + 360.98564737 * days + lon) * RAD - ascension;
  const overhead = Math.sin(lat * RAD) * Math.sin(declination);
  return Math.asin(overhead + Math.cos(lat * RAD) * Math.cos(declination) * Math.cos(hourAngle)) / RAD;
}

// Red, green and blue for each band of wave height.
export function waveColours({ colours }) {
  const ramp = RAMPS[palette()];
  return colours.map((hex, band) => {
    if (!ramp) return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
    const place = (band / (colours.length - 1)) * (ramp.length - 1), i = Math.min(Math.floor(place), ramp.length - 2);
    return ramp[i].map((low, channel) => Math.round(low + (ramp[i + 1][channel] - low) * (place - i)));
  });
}
