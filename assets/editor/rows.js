// The form's lists. Stops are added by search, on the map or from a spreadsheet, and ordered by dragging.
(() => {
  const { element, button, uploadButton, dialog, editor } = window.seaward;
  const MOST_STOPS = 50;
  const MOST_FOUND = 8;
  const MOST_NOTES = 4;
  const openRows = new WeakSet();
  const folded = (text) => text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replaceAll("ø", "o");
  const capital = (words) => words[0].toUpperCase() + words.slice(1);

  // An ATCF line begins with a basin and a number, and may have a name in its 28th field.
  function stormName(lines = "") {
    const cells = lines.trim().split("\n").map((line) => line.split(",").map((cell) => cell.trim()));
    return cells[0].length > 2 && `${cells[0][0]}${cells[0][1]} ${cells.findLast((line) => line[27])?.[27] ?? ""}`;
  }

  // `kept` holds the old numbers of the rows in their new order. Given distances follow their stops.
  function rearrange(spec, kept) {
    const { rows, values } = editor.draft;
    const matrix = (values.distances_nm ?? "").trim().split(/\s*\n\s*/).map((line) => line.split(/[\s;]+/));
    const [old, size] = [rows[spec.key], matrix.length];
    if (spec.are_stops && size > old.length && matrix.every((line) => line.length === size)) {
      const places = [0, ...kept.map((at) => at + 1), ...(size > old.length + 1 ? [size - 1] : [])];
      values.distances_nm = places.map((from) => places.map((to) => matrix[from][to]).join(" ")).join("\n");
    }
    rows[spec.key] = kept.map((at) => old[at]);
  }

  function move(spec, from, to) {
    const kept = [...editor.draft.rows[spec.key].keys()];
    if (to === from || to < 0 || to >= kept.length) return;
    kept.splice(to, 0, ...kept.splice(from, 1));
    rearrange(spec, kept);
    if (spec.are_stops && editor.draft.kind === "supply") editor.draft.values.order = "fixed";
    editor.edited({ redraw: true });
    document.getElementById(`move-${spec.key}-${to}`).focus();
  }

  function handle(spec, at, name) {
    const grip = element("button", { id: `move-${spec.key}-${at}`, type: "button", className: "grip", title: "Drag, or use the arrow keys", "aria-label": `Move ${name}` });
    grip.onkeydown = (event) => {
      const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (!step) return;
      event.preventDefault();
      move(spec, at, at + step);
    };
    grip.onpointerdown = ({ pointerId, clientY: startY }) => {
      const row = grip.parentElement;
      const others = [...row.parentElement.children].filter((other) => other !== row);
      const middle = (other) => other.getBoundingClientRect().top + other.offsetHeight / 2;
      grip.setPointerCapture(pointerId);
      row.classList.add("is-dragged");
      grip.onpointermove = ({ clientY }) => (row.style.translate = `0 ${clientY - startY}px`);
      grip.onpointerup = grip.onpointercancel = ({ type, clientY }) => {
        grip.onpointermove = grip.onpointerup = null;
        row.classList.remove("is-dragged");
        row.style.translate = "";
        if (type === "pointerup") move(spec, at, others.filter((other) => middle(other) < clientY).length);
      };
    };
    return grip;
  }

  function row(spec, typed, at) {
    const [title, brief] = [element("span", { className: "row-name" }), element("span", { className: "hint" })];
    const label = () => {
      title.textContent = typed.name || stormName(typed.lines) || `${capital(spec.noun)} ${at + 1}`;
      brief.textContent = Object.entries(spec.brief).filter(([key]) => typed[key]).map(([key, unit]) => typed[key] + unit).join(" · ");
    };
    label();
    const remove = button(`Remove this ${spec.noun}`, () => {
      rearrange(spec, [...editor.draft.rows[spec.key].keys()].filter((other) => other !== at));
      editor.edited({ redraw: true });
    });
    const box = element(
      "details",
      { open: openRows.has(typed), oninput: label, ontoggle: () => openRows[box.open ? "add" : "delete"](typed) },
      element("summary", {}, title, brief),
      editor.fields(spec.fields, typed, `${spec.key}.${at}.`),
      remove,
    );
    return element("li", {}, handle(spec, at, title.textContent), box);
  }

  // A second visit to an installation needs a name of its own.
  function add(spec, added) {
    const rows = editor.draft.rows[spec.key];
    for (const typed of added) {
      let name = typed.name;
      for (let count = 2; name && rows.some((other) => other.name === name); count++) name = `${typed.name} ${count}`;
      rows.push(name ? { ...typed, name } : typed);
    }
    return rows.at(-1);
  }

  function search(spec) {
    const found = element("div", { className: "found", "aria-live": "polite" });
    const input = element("input", { id: "stop-search", type: "search", placeholder: "Add an installation…", autocomplete: "off", "aria-label": "Add an installation" });
    const look = () => {
      const words = folded(input.value).split(/\s+/).filter(Boolean);
      const hits = (editor.installations ?? []).filter(({ name }) => words.every((word) => folded(name).includes(word)));
      const pick = (stop) => () => {
        add(spec, [stop]);
        input.focus();
        editor.edited({ redraw: true });
      };
      const none = element("span", { className: "hint" }, "None by that name. Add it on the map, or upload a list.");
      found.replaceChildren(...(!words.length ? [] : hits.length ? hits.slice(0, MOST_FOUND).map((stop) => button(stop.name, pick(stop))) : [none]));
    };
    input.onfocus = () => editor.loadSuggestions().then(look);
    input.oninput = look;
    input.addEventListener("keydown", ({ key }) => key === "Enter" && found.querySelector("button")?.click());
    input.onpaste = (event) => {
      const text = event.clipboardData.getData("text");
      if (!/[\t\n]/.test(text.trim())) return;
      event.preventDefault();
      offer(spec, new File([text], "Pasted rows")).then((problem) => editor.tell({ problem }));
    };
    return [input, found];
  }

  async function offer(spec, file) {
    const { rows, notes, problem } = await editor.ask("stops", { file });
    if (problem) return problem;
    const put = (isReplacing) => () => {
      if (isReplacing) editor.draft.rows[spec.key] = [];
      add(spec, rows);
      editor.edited({ redraw: true });
    };
    const actions = [
      rows.length + editor.draft.rows[spec.key].length <= MOST_STOPS && ["Add as stops", put(false)],
      rows.length <= MOST_STOPS && ["Replace the stops", put(true)],
      ["Keep for searching", async () => (await editor.ask("stops", { file, keep: 1 })).problem],
    ];
    const cells = (tag, texts) => element("tr", {}, texts.map((text) => element(tag, {}, text)));
    const table = element("table", {}, cells("th", ["Name", "Latitude", "Longitude"]), rows.slice(0, 500).map(({ name, lat, lon }) => cells("td", [name, lat, lon])));
    const list = element("ul", { className: "warnings" }, notes.map((note) => element("li", {}, note)));
    const said = notes.length > MOST_NOTES ? element("details", {}, element("summary", {}, `${notes.length} notes on what was left out or changed`), list) : list;
    const title = `${file.name}: ${rows.length} installation${rows.length === 1 ? "" : "s"}`;
    dialog(title, element("div", { className: "scrolling", tabIndex: 0 }, said, table), actions.filter(Boolean));
  }

  function paste(spec) {
    const text = element("textarea", { rows: 10, placeholder: "Name, position and any other columns, copied from a spreadsheet", "aria-label": "Rows" });
    dialog("Paste stops", text, [["Read the rows", () => offer(spec, new File([text.value], "Pasted rows"))]]);
  }

  editor.rows = (spec) => {
    const has = (kind) => spec.fields.some((field) => field.kind === kind);
    const named = spec.fields.some((field) => field.key === "name" && !field.default) ? { name: capital(spec.noun) } : {};
    const typedIn = button(has("degrees") || has("outline") || has("deck") ? "Type" : `Add a ${spec.noun}`, () => {
      // A new vessel is most likely of the last one's model.
      const model = spec.key === "vessels" && { vessel: editor.draft.rows.vessels.at(-1)?.vessel ?? editor.lists.vessels[0][0] };
      openRows.add(add(spec, [{ ...named, ...model }]));
      editor.edited({ redraw: true });
    });
    const load = (what) => async (files) => {
      for (const file of files) {
        const { rows, note, problem } = await editor.ask(what, { file });
        editor.tell({ problem, done: note });
        if (problem) return;
        openRows.add(add(spec, rows));
        editor.edited({ redraw: true });
      }
    };
    const ways = [
      has("degrees") && editor.mapButton("On the map", (lat, lon) => openRows.add(add(spec, [{ ...named, lat, lon }]))),
      has("outline") && editor.drawButton("Draw", (polygon) => openRows.add(add(spec, [{ ...named, polygon }]))),
      has("outline") && uploadButton("From GeoJSON…", "zone-file", load("outlines"), true),
      has("deck") && uploadButton("From ATCF files…", "cyclone-file", load("deck"), true),
      spec.are_stops && button("Paste", () => paste(spec)),
      spec.are_stops && uploadButton("Upload", "stop-list", async ([file]) => editor.tell({ problem: await offer(spec, file) })),
      typedIn,
    ];
    return element(
      "div",
      { className: "rows", "data-path": spec.key },
      element("ol", {}, editor.draft.rows[spec.key].map((typed, at) => row(spec, typed, at))),
      element("span", { className: "field-problem", "aria-live": "polite" }),
      spec.are_stops ? search(spec) : [],
      element("div", { className: "links" }, ways),
    );
  };
})();
