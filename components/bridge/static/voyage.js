// Where a plan has the vessel at some time, and the four figures that follow from it.
import { HOUR, clock, day, dayClock, span } from "./words.js";

const URGENT_S = HOUR;

export function shipAt({ track }, time) {
  const i = Math.max(track.findLastIndex(([start]) => start <= time), 0);
  const [start, lat, lon, activity, speed] = track[i], [end, toLat, toLon] = track[i + 1] ?? track[i];
  const share = end > start ? Math.max(time - start, 0) / (end - start) : 0;
  return {
    lat: lat + share * (toLat - lat),
    lon: lon + share * (toLon - lon),
    course: Math.atan2((toLon - lon) * Math.cos((lat * Math.PI) / 180), toLat - lat),
    isSailing: activity === "sail" && time >= start && end > start,
    speed,
  };
}

// The stop that is being worked or sailed to; after the last one, the end. On a passage, the next waypoint.
export function goalAt(plan, time) {
  if (plan.is_passage) {
    const leg = plan.legs.find(({ arrive }) => time < arrive) ?? plan.legs.at(-1);
    const { lat, lon } = shipAt(plan, leg.arrive);
    return { number: plan.legs.indexOf(leg), leg, site: { name: leg.to, lat, lon } };
  }
  const found = plan.stops.findIndex((stop) => time < stop.end), number = found < 0 ? plan.stops.length : found;
  const stop = plan.stops[number];
  const leg = plan.legs[number] ?? { to: "Destination", depart: plan.depart, arrive: plan.arrive, target_kn: [] };
  const [, lat, lon] = plan.track.at(-1);
  const site = stop && plan.sites.find(({ name, role }) => role === "stop" && name === stop.name);
  return { number, stop, leg, site: site ?? { name: leg.to, lat, lon } };
}

// Each figure is a heading, a value, a note, and whether it is urgent.
export function figuresAt(plan, time) {
  const goal = goalAt(plan, time), { number, stop, leg } = goal, isThere = time >= leg.arrive;
  if (plan.is_passage) return passageFigures(plan, goal, time);
  const turn = `${number + 1} of ${plan.stops.length}`;
  const work = stop && `Work ${clock(stop.start).split(" ")[0]}–${clock(stop.end)}`;
  const toGo = `${milesBetween(plan, time, leg.arrive).toFixed(0)} nm to go`;
  let arrival = ["Arrival", clock(leg.arrive), `${day(leg.arrive)}, in ${span(leg.arrive - time)}`];
  if (isThere && !stop) arrival = ["Arrived", clock(leg.arrive), day(leg.arrive)];
  else if (isThere) {
    const [heading, when] = time < stop.start ? ["Work starts", stop.start] : ["Work ends", stop.end];
    arrival = [heading, clock(when), `${day(when)}, in ${span(when - time)}`];
  }
  return {
    stop: stop
      ? [isThere ? `At stop ${turn}` : `Next stop, ${turn}`, stop.name, work]
      : [isThere ? "Voyage ended" : "Bound for", leg.to, isThere ? "" : toGo],
    arrival,
    speed: speedAt(plan, leg, time),
    crane: craneAt(goal, time),
  };
}

function passageFigures(plan, { number, leg }, time) {
  const isOver = time >= plan.arrive, miles = (until) => `${milesBetween(plan, time, until).toFixed(0)} nm`;
  const course = String(Math.round((shipAt(plan, time).course * 180) / Math.PI + 360) % 360).padStart(3, "0");
  const end = plan.legs.at(-1).to;
  return {
    stop: isOver
      ? ["Voyage ended", end, ""]
      : [`Next waypoint, ${number + 1} of ${plan.legs.length}`, leg.to, `${miles(leg.arrive)}, ${dayClock(leg.arrive)}`],
    arrival: [isOver ? "Arrived" : "Arrival", clock(plan.arrive), day(plan.arrive) + (isOver ? "" : `, in ${span(plan.arrive - time)}`)],
    speed: speedAt(plan, leg, time),
    crane: isOver ? ["Course over ground", "–", ""] : ["Course over ground", `${course}° T`, `${miles(plan.arrive)} to go`],
  };
}

function milesBetween({ track }, from, to) {
  return track.reduce((miles, [start, , , , speed], i) => {
    const seconds = Math.min(track[i + 1]?.[0] ?? start, to) - Math.max(start, from);
    return miles + (Math.max(seconds, 0) * speed) / HOUR;
  }, 0);
}

function speedAt(plan, leg, time) {
  const heading = "Speed to keep", targets = leg.target_kn;
  if (time >= leg.arrive) return [heading, time >= plan.arrive ? "–" : "On station", ""];
  const share = milesBetween(plan, leg.depart, time) / milesBetween(plan, leg.depart, leg.arrive) || 0;
  const target = targets[Math.min(Math.floor(share * targets.length), targets.length - 1)];
  const speed = target ?? shipAt(plan, Math.max(time, leg.depart)).speed;
  const how = target === undefined ? "over ground, steady power" : "through the water";
  return [heading, `${speed.toFixed(1)} kn`, time < leg.depart ? `Leave ${dayClock(leg.depart)}` : how];
}

function craneAt({ stop, site }, time) {
  const heading = "Crane window closes in";
  if (!stop) return ["Crane window", "–", "No crane work ahead"];
  const window = site.windows?.find(({ end }) => end > (stop.start + stop.end) / 2);
  if (!window) return ["Crane window", "Not known", ""];
  const opens = time < window.start && `Opens ${dayClock(window.start)}`;
  if (!window.by) return ["Crane window", "No closure", opens || `up to ${dayClock(window.end)}`];
  const isUrgent = window.end - Math.max(stop.end, time) < URGENT_S;
  return [heading, span(window.end - time), opens || `${dayClock(window.end)}, ${window.by}`, isUrgent];
}
