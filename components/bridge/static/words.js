// Times, spans and positions as a mate reads them. Times are Unix seconds.
export const HOUR = 3600;
let format;

export function useZone(timeZone) {
  const fields = { weekday: "short", day: "numeric", month: "short", year: "numeric", timeZoneName: "short" };
  const clock = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" };
  try {
    format = new Intl.DateTimeFormat("en-GB", { ...fields, ...clock, timeZone });
  } catch {
    useZone("UTC"); // a zone newer than this browser
  }
}
useZone("UTC");

export function parts(time) {
  const found = format.formatToParts(Math.round(time / 60) * 60000);
  return Object.fromEntries(found.map(({ type, value }) => [type, value]));
}

const written = (write) => (time) => write(parts(time));
export const clock = written((p) => `${p.hour}:${p.minute} ${p.timeZoneName}`);
export const day = written((p) => `${p.weekday} ${p.day} ${p.month}`);
export const dayClock = written((p) => `${p.weekday} ${p.hour}:${p.minute} ${p.timeZoneName}`);
export const stamp = (time) => `${day(time)} ${clock(time)}`;
export const fullStamp = (time) => `${day(time)} ${parts(time).year} ${clock(time)}`;

export function span(seconds) {
  const minutes = Math.max(Math.round(seconds / 60), 0), hours = Math.floor(minutes / 60);
  if (hours >= 2 * 8766) return `${Math.floor(hours / 8766)} years`;
  if (hours >= 72) return `${Math.floor(hours / 24)} days`;
  if (!hours) return `${minutes} min`;
  return minutes % 60 && hours < 24 ? `${hours} h ${minutes % 60} min` : `${hours} h`;
}

export function position(lat, lon) {
  const angle = (degrees, digits, sides) => {
    const minutes = Math.round(Math.abs(degrees) * 60), pad = (n, to) => String(n).padStart(to, "0");
    return `${pad(Math.floor(minutes / 60), digits)}°${pad(minutes % 60, 2)}′${sides[+(degrees < 0)]}`;
  };
  return `${angle(lat, 2, "NS")} ${angle(lon - 360 * Math.round(lon / 360), 3, "EW")}`;
}

export const figure = (value, digits) => (value === null ? "–" : value.toFixed(digits));
export const bearing = (deg) => (deg === null ? "–" : `${String(Math.round(deg) % 360).padStart(3, "0")}°`);
