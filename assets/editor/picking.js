// Positions and outlines that are clicked on the map.
(() => {
  const { button, editor } = window.seaward;
  const degrees = ({ lat, lng }) => [lat.toFixed(4), ((((lng % 360) + 540) % 360) - 180).toFixed(4)];
  let active;

  const prompt = (words) => (document.querySelector(".map-prompt").textContent = words);

  function sketch(corners) {
    const ring = corners.map(({ lat, lng }) => [lng, lat]);
    const shape = (type, coordinates, style) => ({ type: "Feature", geometry: { type, coordinates }, properties: { style: { color: "#b3122b", ...style } } });
    const dots = ring.map((corner) => shape("LineString", [corner, corner], { weight: 9 }));
    const features = ring.length ? [shape("Polygon", [[...ring, ring[0]]], { weight: 2 }), ...dots] : [];
    window.dash_clientside.set_props(editor.sketch, { data: { type: "FeatureCollection", features } });
  }

  editor.stopPicking = () => {
    if (!active) return;
    Object.assign(active.made, { ariaPressed: null, textContent: active.words });
    active = editor.onMapClick = null;
    document.body.classList.remove("is-picking");
    prompt("");
    sketch([]);
  };

  // `begin` gives what a click on the map does, and what pressing the button again does.
  function pickingButton(words, meanwhile, asked, begin) {
    const made = button(words, () => {
      if (active?.made === made) return active.finish();
      editor.stopPicking();
      active = { made, words, ...begin() };
      editor.onMapClick = active.click;
      Object.assign(made, { ariaPressed: "true", textContent: meanwhile });
      document.body.classList.add("is-picking");
      prompt(asked);
      document.querySelector(".map-panel").scrollIntoView({ block: "nearest" });
    });
    return made;
  }

  editor.mapButton = (words, take) =>
    pickingButton(words, "Click the map…", "Click the place. Esc cancels.", () => ({
      click(place) {
        take(...degrees(place));
        editor.edited({ redraw: true });
      },
      finish: editor.stopPicking,
    }));

  editor.drawButton = (words, take) =>
    pickingButton(words, "Finish", "Click each corner in turn. Esc cancels.", () => {
      const corners = [];
      const show = () => {
        sketch(corners);
        prompt(`${corners.length} corner${corners.length === 1 ? "" : "s"}. ${corners.length < 3 ? "Click the next" : "Enter finishes"}, Backspace takes one back, Esc cancels.`);
      };
      return {
        click(place) {
          if (String(degrees(place)) !== String(corners.length && degrees(corners.at(-1)))) corners.push(place);
          show();
        },
        back() {
          corners.pop();
          show();
        },
        finish() {
          if (corners.length < 3) return corners.length ? show() : editor.stopPicking();
          take(corners.map((corner) => degrees(corner).join(", ")).join("\n"));
          editor.edited({ redraw: true });
        },
      };
    });

  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") return editor.stopPicking();
    const act = active?.back && !event.target.matches("input, textarea, select") && { Enter: active.finish, Backspace: active.back }[event.key];
    if (!act) return;
    event.preventDefault();
    act();
  });
})();
