// Fills the panels that components/panels.py is given: those in sight at once, the others one by one.
(() => {
  const QUIET_MS = 400;
  const waiting = new Map();
  let timer;

  function draw(id) {
    const content = waiting.get(id);
    waiting.delete(id);
    document.getElementById(id)?.removeAttribute("aria-busy");
    window.dash_clientside.set_props(id, content?.layout ? { figure: content } : { children: content });
  }

  function drawThoseInSight() {
    const inSight = [...waiting.keys()].filter((id) => {
      const box = document.getElementById(id)?.getBoundingClientRect();
      return !box || (box.top < innerHeight && box.bottom >= 0);
    });
    inSight.forEach(draw);
  }

  function drawNext() {
    if (!waiting.size) return;
    draw(waiting.keys().next().value);
    timer = setTimeout(drawNext, 30);
  }

  addEventListener("scroll", drawThoseInSight, { passive: true });
  (window.dash_clientside ??= {}).panels = {
    fill(contents) {
      for (const [id, content] of Object.entries(contents)) {
        waiting.set(id, content);
        document.getElementById(id)?.setAttribute("aria-busy", true);
      }
      drawThoseInSight();
      clearTimeout(timer);
      timer = setTimeout(drawNext, QUIET_MS);
    },
  };
})();
