// The page's words: the plan's figures, the notices, and where the weather comes from.
import { $, make, write } from "./page.js";
import { figuresAt } from "./voyage.js";
import { HOUR, fullStamp, span, stamp } from "./words.js";

const ESTIMATES = { hs_m: "wave height", tp_s: "period", wave_from_deg: "wave direction", wind_u_ms: "wind" };

// What changes only with a new forecast, plan or zone.
export function describe({ vessel, vessels, plan }) {
  const title = plan ? `${plan.vessel} · ${plan.name}` : (vessel ?? "Weather");
  write($("title"), plan && $("vessels") ? plan.name : title);
  document.title = `${title} · Seaward bridge`;
  $("figures").hidden = $("about").hidden = !plan;
  if ($("vessels")) {
    const names = [...new Set([...vessels, vessel])].filter(Boolean);
    $("vessels").replaceChildren(new Option("Weather alone", ""), ...names.map((name) => new Option(name, name)));
    $("vessels").value = vessel ?? "";
  }
  const lines = plan ? [`Published ${fullStamp(plan.published)}.`, `Planned on ${plan.made_on ?? "no forecast"}.`] : [];
  const calls = plan?.stops.map((stop, i) => `${i + 1} ${stop.name}, ${stamp(stop.start)}`) ?? [];
  const count = plan?.warnings.length;
  $("details").replaceChildren(...[...lines, ...(plan?.warnings ?? [])].map((words) => make("p", words)));
  write($("about"), count ? `Plan: ${count} warning${count > 1 ? "s" : ""}` : "About the plan");
  $("strip").setAttribute("aria-label", `Schedule. ${calls.join("; ")}`);
}

export function drawPanels({ state, time, now, newPlan }) {
  const { forecast, plan } = state;
  for (const [id, [heading, value, note, isUrgent]] of Object.entries(plan ? figuresAt(plan, time) : {})) {
    [heading, value, note].forEach((words, i) => write($(id).children[i], words));
    $(id).classList.toggle("urgent", Boolean(isUrgent));
  }
  const age = now - (forecast.run ?? forecast.start);
  const when = forecast.run ? `run ${fullStamp(forecast.run)}` : `from ${fullStamp(forecast.start)} (run not stated)`;
  const estimated = forecast.estimated.map((name) => ESTIMATES[name]).filter(Boolean).join(", ");
  const source = [`${forecast.source}, ${when}, ${span(age)} old.`, estimated && `Estimated: ${estimated}.`, forecast.credit];
  write($("source"), source.filter(Boolean).join(" "));
  write($("notices"), notices(state, now, age, newPlan).filter(Boolean).join(" "));
}

function notices({ vessel, forecast, plan }, now, age, newPlan) {
  const isOld = !forecast.synthetic && age > forecast.old_h * HOUR;
  return [
    newPlan && plan && `New plan, published ${stamp(plan.published)}.`,
    forecast.synthetic && "Synthetic sample weather, not a forecast.",
    !forecast.has_map && "The weather is one point's, shown everywhere.",
    isOld && `The forecast is ${span(age)} old.`,
    now > forecast.end && `Now is ${span(now - forecast.end)} past the forecast's end.`,
    now < forecast.start && `The forecast starts in ${span(forecast.start - now)}.`,
    vessel && !plan && "No plan is published for this vessel.",
    plan && now > plan.arrive && `The plan ended ${span(now - plan.arrive)} ago.`,
    plan && now < plan.depart && `The plan starts in ${span(plan.depart - now)}.`,
    plan && !plan.is_on_this_forecast && `The plan's ${plan.is_passage ? "route and times" : "times and crane windows"} were not worked out on this forecast.`,
  ];
}
