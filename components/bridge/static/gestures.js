// Tapping, dragging and the keys on the map.
import { $, clamp } from "./page.js";
import { northing } from "./view.js";

const TAP_PX = 12, SNAP_PX = 24, KEY_PX = 20;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

// `scene` gives what is on the screen; `choose` takes a point, and `look` a view.
export function watchMap(scene, choose, look) {
  const canvas = $("map"), map = () => scene().view.on(canvas.clientWidth, canvas.clientHeight);
  const pixelOf = ({ lat, lon }) => map().pixel(lat, map().near(lon));
  const zoom = (factor) => {
    if (!scene()) return;
    const { view, point } = scene();
    look(view.moved({ width: view.width * factor, ...(factor < 1 && { x: point.lon, y: northing(point.lat) }) }));
  };
  let down = null;

  canvas.onpointerdown = (event) => {
    down = scene() && [event.offsetX, event.offsetY];
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointerup = ({ offsetX: x, offsetY: y }) => {
    if (!down) return;
    const { view, state } = scene(), dx = x - down[0], dy = y - down[1], { scale } = map();
    down = null;
    if (Math.hypot(dx, dy) > TAP_PX) return look(view.moved({ x: view.x - dx / scale, y: view.y + dy / scale }));
    const away = (site) => Math.hypot(pixelOf(site)[0] - x, pixelOf(site)[1] - y);
    const near = state.plan?.sites.filter((site) => away(site) < SNAP_PX).sort((a, b) => away(a) - away(b));
    choose(near?.[0] ?? map().place(x, y));
  };
  canvas.onkeydown = (event) => {
    if (!scene() || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) {
      const [dx, dy] = ARROWS[event.key], [x, y] = pixelOf(scene().point);
      choose(map().place(clamp(x + dx * KEY_PX, 0, canvas.clientWidth), clamp(y + dy * KEY_PX, 0, canvas.clientHeight)));
    } else if (["+", "=", "-"].includes(event.key)) zoom(event.key === "-" ? 2 : 0.5);
    else return;
    event.preventDefault();
  };
  $("closer").onclick = () => zoom(0.5);
  $("wider").onclick = () => zoom(2);
}
