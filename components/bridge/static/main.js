// Holds what is shown, keeps it fresh, and wires up the controls.
import { watchMap } from "./gestures.js";
import { Feed, ask } from "./link.js";
import { drawMap, readLand } from "./map.js";
import { $, clamp, press, remembered, write } from "./page.js";
import { applyPalette, choosePalette } from "./palette.js";
import { describe, drawPanels } from "./panels.js";
import { drawPoint } from "./point.js";
import { readFrame } from "./sea.js";
import { drawStrip } from "./strip.js";
import { View, latitude } from "./view.js";
import { goalAt, shipAt } from "./voyage.js";
import { HOUR, dayClock, stamp, useZone } from "./words.js";

const REFRESH_MS = 60000, RETRY_MS = 10000, PLAY_MS = 400, IDLE_S = 300;
const BEFORE_PLAN_S = 72 * HOUR, AFTER_PLAN_S = 12 * HOUR;
const { base, version } = document.documentElement.dataset;

let state = null, digest = "", scene = null, zone = "UTC", isUtc = remembered("utc") === "true";
let clockError = 0, heard = null, fault = null, refreshTimer, isRefreshing = false;
let player = null, touched = 0, newPlan = false;
// What the mate has chosen. Where that is null, the screen follows the clock and the plan.
let chosenTime = null, chosenPoint = null, chosenView = null, fitted = null;

const now = () => Date.now() / 1000 + clockError;
const frames = new Feed("frame", readFrame, arrived), lands = new Feed("land", readLand, arrived);
const points = new Feed("point", undefined, arrived), feeds = [frames, lands, points];

function arrived(feed) {
  if (feed.failed && !fault) refreshIn(RETRY_MS / 5); // the link may be down, or the forecast replaced
  draw();
}

function refreshIn(ms) {
  clearTimeout(refreshTimer);
  refreshTimer = setTimeout(refresh, ms);
}

export async function refresh() {
  if (isRefreshing) return;
  isRefreshing = true;
  try {
    const answer = await ask("state", { have: digest });
    if (answer.version !== version) location.reload();
    clockError = answer.now - Date.now() / 1000;
    [heard, fault, digest] = [answer.now, null, answer.digest];
    if (answer.state) adopt(answer.state);
    for (const feed of feeds) feed.retry();
  } catch (error) {
    fault = error;
  }
  isRefreshing = false;
  refreshIn(fault && fault.status !== 410 ? RETRY_MS : REFRESH_MS);
  draw();
}

function adopt(next) {
  if (state && next.plan?.published !== state.plan?.published) [newPlan, chosenPoint, chosenView] = [true, null, null];
  if (!state && !next.plan) recall();
  [state, fitted] = [next, null];
  zone = isUtc ? "UTC" : (state.plan?.timezone ?? "UTC");
  useZone(zone);
  describe(state);
}

// With no plan to say where the vessel is, the mate's own waters outlast a reload.
function keep() {
  if (state && !state.plan) remembered("waters", JSON.stringify([chosenPoint, chosenView]));
}

function recall() {
  const [point, view] = JSON.parse(remembered("waters") ?? "[null, null]");
  [chosenPoint, chosenView] = [point, view && new View(view.x, view.y, view.width, view.shape)];
}

// The forecast's span. Round a plan it is cut or stretched to fit, so that the schedule can be read.
function timeRange({ forecast, plan }) {
  if (!plan || (now() > plan.arrive && now() <= forecast.end)) return [forecast.start, forecast.end];
  const start = clamp(now(), plan.depart - BEFORE_PLAN_S, plan.depart);
  const end = Math.max(plan.arrive, Math.min(forecast.end, plan.arrive + AFTER_PLAN_S));
  return [Math.floor(start / HOUR) * HOUR, Math.ceil(end / HOUR) * HOUR];
}

function currentView() {
  const shape = clamp($("map").clientHeight / $("map").clientWidth || 1, 0.2, 5);
  const fits = (view) => view && Math.abs(view.shape / shape - 1) < 0.1; // a notice more is not worth new frames
  if (chosenView) return (chosenView = fits(chosenView) ? chosenView : chosenView.moved({ shape }));
  return (fitted = fits(fitted) ? fitted : View.fitting(state, shape));
}

function draw() {
  drawAlarm();
  write($("clock"), `Now ${stamp(now())}`);
  if (!state) return applyPalette();
  const { plan, forecast } = state, range = timeRange(state), hasNow = now() >= range[0] && now() <= range[1];
  const time = clamp(chosenTime ?? (hasNow ? now() : range[0]), ...range);
  drawPanels({ state, time, now: now(), newPlan });
  const view = currentView(), centre = { lat: latitude(view.y), lon: view.x };
  const goal = plan && goalAt(plan, time).site, point = chosenPoint ?? goal ?? centre;
  const hour = forecast.start + Math.round((time - forecast.start) / HOUR) * HOUR;
  const hasWeather = hour >= forecast.start && hour <= forecast.end;
  frames.want(hasWeather ? { forecast: forecast.id, area: view.area, time: hour } : null);
  lands.want({ area: view.area });
  points.want({ forecast: forecast.id, lat: point.lat.toFixed(3), lon: point.lon.toFixed(3) });

  const frame = hasWeather ? frames.held : null, limitM = point.limit_m ?? goal?.limit_m;
  const series = points.isCurrent ? points.held.data : null;
  scene = { state, range, zone, time, now: now(), view, point, frame, series, limitM, land: lands.held };
  applyPalette(now(), plan ? shipAt(plan, now()) : point);
  const picture = frame ? `Waves at ${stamp(frame.query.time)}` : "Fetching the waves…";
  $("picture").hidden = false;
  write($("picture"), hasWeather ? picture : "No forecast for this time");
  drawMap(scene);
  drawPoint({ ...scene, isLinkDown: points.failed });
  drawStrip(scene);
  write($("limit"), limitM ? ` · dots: over ${limitM} m` : "");
  write($("shown"), stamp(time));
  write($("now"), hasNow ? "Now" : "Start");
  $("now").setAttribute("aria-pressed", chosenTime === null);
  $("figures").classList.toggle("preview", chosenTime !== null || !hasNow);
  Object.assign($("time"), { min: range[0], max: range[1], value: time });
  $("time").setAttribute("aria-valuetext", stamp(time));
}

function drawAlarm() {
  const isRevoked = fault?.status === 410, since = heard && `since ${dayClock(heard)}`;
  const cause = fault?.status ? "Seaward is not answering properly" : "No link to shore";
  let words = "";
  if (isRevoked) words = "This link has been revoked. Ask the planners for a new one.";
  else if (fault?.status === 401) words = "Logged out, so this is the last picture. Reload to log in.";
  else if (fault) words = since ? `${cause} ${since}. This is the last picture. Trying again.` : `${cause}. Trying again.`;
  else if (frames.failed || lands.failed) words = "The map could not be updated. Trying again.";
  write($("alarm"), words);
  $("alarm").hidden = !words;
  document.body.classList.toggle("revoked", isRevoked);
}

function show(time) {
  chosenTime = time;
  draw();
}

// To the next whole hour, or the one before.
function step(hours) {
  if (scene) show(clamp((Math[hours > 0 ? "floor" : "ceil"](scene.time / HOUR) + hours) * HOUR, ...scene.range));
}

// Playing waits for each frame, so a slow link makes it slower and never wrong.
export function advance() {
  if (!scene || !frames.isCurrent) return false;
  if (scene.time >= scene.range[1]) show(scene.range[0]);
  else step(1);
  return true;
}

function play(isOn) {
  clearInterval(player);
  player = isOn ? setInterval(advance, PLAY_MS) : null;
  write($("play"), isOn ? "Pause" : "Play");
  $("play").setAttribute("aria-pressed", isOn);
}

function showTab(name) {
  press($("tabs"), name);
  for (const id of ["graph", "table"]) $(id).hidden = id !== name;
}

const redrawing = (act) => (value) => (act(value), draw());
const keeping = (act) => redrawing((value) => (act(value), keep()));
const pausing = (act) => () => (play(false), act());
$("play").onclick = () => play(!player);
$("earlier").onclick = pausing(() => step(-1));
$("later").onclick = pausing(() => step(1));
$("now").onclick = pausing(() => show(null));
$("time").oninput = pausing(() => show(Number($("time").value)));
$("fit").onclick = keeping(() => (chosenView = chosenPoint = null));
$("tabs").onclick = redrawing(({ target }) => target.value && showTab(target.value));
$("palettes").onclick = redrawing(({ target }) => target.value && choosePalette(target.value));
$("clock").onclick = redrawing(() => {
  remembered("utc", (isUtc = !isUtc));
  if (state) adopt(state);
});
$("vessels")?.addEventListener("change", ({ target: { value } }) => {
  location.search = value && new URLSearchParams({ vessel: value });
});
watchMap(() => scene, keeping((point) => (chosenPoint = point)), keeping((view) => (chosenView = view)));
for (const name of ["click", "keyup"]) addEventListener(name, () => ([touched, newPlan] = [now(), false]));
for (const name of ["online", "offline"]) addEventListener(name, refresh);
addEventListener("resize", draw);

// A screen left on another time goes back to now, so that the next watch is not misled.
setInterval(() => {
  if (now() - touched > IDLE_S && (!player || fault)) chosenTime = null;
  draw();
}, 10000);

// Behind a password, a worker would keep the browser from asking for it.
if (!$("vessels")) {
  navigator.serviceWorker?.register(new URL("worker.js", import.meta.url), { scope: base }).catch(() => {});
}
showTab("graph");
draw();
refresh();
