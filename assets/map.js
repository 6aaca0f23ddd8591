// Draws a map's scene and moves it through time. components/map/panel.py connects it.
(() => {
  const HOUR_S = 3600;
  const RAD = Math.PI / 180;
  const EARTH_RADIUS_NM = 3440.07;
  const TOP_OF_SCALE_M = 8.5;
  const STATE_WORDS = {
    open: "open",
    near_limit: "open, near the limit",
    closed_by_weather: "closed by weather",
    closed_by_hours: "closed by hours",
  };

  let refitting;

  const element = (tag, className, text) =>
    Object.assign(document.createElement(tag), { className, textContent: text ?? "" });

  const pinned = (place, html, options) =>
    L.marker(place, { icon: L.divIcon({ html, className: "pin", iconSize: [0, 0] }), keyboard: false, ...options });

  // A path's rows begin with a time. Gives the rows on either side, and the values between them.
  function along(path, time) {
    const next = Math.max(path.findIndex((point) => point[0] > time), 0) || (time < path[0][0] ? 1 : path.length - 1);
    const [from, to] = [path[Math.max(next - 1, 0)], path[Math.min(next, path.length - 1)]];
    const share = Math.min(Math.max((time - from[0]) / (to[0] - from[0] || 1), 0), 1);
    return [from, to, from.map((value, at) => value + (to[at] - value) * share)];
  }

  function vesselMarker({ path, colour }, _place, time) {
    const [from, to, [, lon, lat]] = along(path, time);
    const [east, north] = [(to[1] - from[1]) * Math.cos((lat * Math.PI) / 180), to[2] - from[2]];
    const hull = element("span", east || north ? "vessel" : "vessel on-station");
    hull.style.rotate = `${Math.atan2(east, north)}rad`;
    hull.style.setProperty("--colour", colour);
    return pinned([lat, lon], hull, { zIndexOffset: east || north ? 1000 : -1000, interactive: false });
  }

  // The edge of an area that reaches so many miles in each quadrant, from the north-east round.
  function quadrants(lat, lon, reachesNm) {
    const { sin, cos, asin, atan2 } = Math;
    return reachesNm.flatMap((reachNm, quadrant) =>
      Array.from({ length: 16 }, (_, step) => {
        const [bearing, arc, from] = [(quadrant * 90 + step * 6) * RAD, reachNm / EARTH_RADIUS_NM, lat * RAD];
        const to = asin(sin(from) * cos(arc) + cos(from) * sin(arc) * cos(bearing));
        return [to / RAD, lon + atan2(sin(bearing) * sin(arc) * cos(from), cos(arc) - sin(from) * sin(to)) / RAD];
      }),
    );
  }

  function cycloneMarker({ name, isParametric, path, colour }, _place, time) {
    if (time < path[0][0] || time > path.at(-1)[0]) return L.layerGroup();
    const [, lon, lat, windKn, ...reachesNm] = along(path, time)[2];
    const area = (at, style) => L.polygon(quadrants(lat, lon, reachesNm.slice(at, at + 4)), { color: colour, interactive: false, ...style });
    const eye = element("span", "cyclone");
    eye.append(element("span", "site-name above", `${name}, ${Math.round(windKn)} kn${isParametric ? ", parametric" : ""}`));
    return L.layerGroup([
      area(4, { color: "#fff", weight: 3.5, opacity: 0.7, fill: false }),
      area(4, { className: "danger-area", weight: 1.5, dashArray: "6 4", fillOpacity: 0.08 }),
      area(0, { className: "gale-area", weight: 1.5, fillOpacity: 0.3 }),
      pinned([lat, lon], eye, { interactive: false }),
    ]);
  }

  const plainMarker = ({ kind, name }, place) => pinned(place, element("span", `mark mark-${kind}`), { title: name, zIndexOffset: -500 });
  const labelMarker = ({ name }, place) => pinned(place, element("span", "site-name map-label", name), { interactive: false, zIndexOffset: -900 });

  function siteMarker({ kind, name, turn, side, periods, colour }, place, time) {
    const state = (periods.find(([end]) => end > time) ?? periods.at(-1))?.[1];
    const pin = element("span", `site site-${kind} ${state ?? ""}`, turn);
    if (colour) pin.style.boxShadow = `0 0 0 2.5px ${colour}`;
    if (side) pin.append(element("span", `site-name ${side}`, name));
    return pinned(place, pin, { title: state ? `${name}: ${STATE_WORDS[state]}` : name });
  }

  const MARKERS = { vessel: vesselMarker, cyclone: cycloneMarker, waypoint: plainMarker, hazard: plainMarker, label: labelMarker };

  function clockWords(scene, time) {
    const [, offset, zone] = scene.zones.findLast(([from]) => from <= time) ?? scene.zones[0];
    const [weekday, day, month, , clock] = new Date((time + offset) * 1000).toUTCString().split(/,? /);
    const beyond = scene.forecastEnd !== null && time > scene.forecastEnd ? " · past the forecast" : "";
    return `${weekday} ${Number(day)} ${month} ${clock.slice(0, 5)} ${zone}${beyond}`;
  }

  const frameAt = (scene, time) =>
    scene.frames + Math.min(Math.round(time / HOUR_S) * HOUR_S, scene.hasStormSea ? Infinity : scene.forecastEnd);

  window.seaward = window.seaward ?? {};
  window.seaward.map = {
    style: (feature) => ({ opacity: 1, ...feature.properties.style }),
    marker: ({ properties }, place, { hideout }) => (MARKERS[properties.kind] ?? siteMarker)(properties, place, hideout?.time ?? 0),
  };

  window.dash_clientside = window.dash_clientside ?? {};
  window.dash_clientside.map = {
    show(scene, framed, hour) {
      const keep = window.dash_clientside.no_update;
      const moved = JSON.stringify(scene.drawn) !== JSON.stringify(framed?.drawn);
      const fit = () => ({ bounds: scene.focus, transition: "fitBounds", options: { padding: [44, 26], animate: false } });
      const leaflet = window.dash_clientside.callback_context.outputs_list[1].id;
      // Dash's slider has no way to name its handle.
      document.querySelector(".time-slider [role=slider]")?.setAttribute("aria-label", "Hours into the voyage");
      window.onresize = () => {
        clearTimeout(refitting);
        refitting = setTimeout(() => window.dash_clientside.set_props(leaflet, { viewport: { ...fit(), at: Date.now() } }), 300);
      };
      return [
        { drawn: scene.drawn, origin: scene.origin, shown: (framed?.shown ?? 0) + 1 },
        moved ? fit() : keep,
        scene.drawn,
        moved ? scene.land : keep,
        scene.lines,
        scene.markers,
        scene.span,
        framed?.origin === scene.origin ? Math.min(hour, scene.span) : 0,
        scene.limit ? { left: `${Math.min(scene.limit / TOP_OF_SCALE_M, 1) * 100}%` } : { display: "none" },
      ];
    },

    seek(hour, _framed, scene) {
      if (!scene) throw window.dash_clientside.PreventUpdate;
      const time = scene.origin + hour * HOUR_S;
      document.documentElement.style.setProperty("--time-share", hour / scene.span);
      if (scene.frames) new Image().src = frameAt(scene, time + HOUR_S); // ready for the next step
      return [scene.frames ? frameAt(scene, time) : scene.noFrame, { time }, clockWords(scene, time)];
    },

    world: (scene) => scene.world,

    toggle: (_clicks, paused) => [!paused, paused ? "Pause" : "Play"],

    advance: (_ticks, hour, span) => (hour >= span ? 0 : Math.min(hour + Math.max(Math.round(span / 60), 1) / 2, span)),
  };
})();
