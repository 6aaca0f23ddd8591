// Draws the form that components/editor/forms.py describes, and marks its problems.
(() => {
  const { element, button, uploadButton, dialog, editor } = window.seaward;
  const NAME_REACH_DEG = 1;
  const openSections = new Map();

  function options(select, pairs, value) {
    const all = pairs.some(([key]) => key === value) ? pairs : [[value, value && `${value} (not here)`], ...pairs];
    select.replaceChildren(...all.map(([key, words]) => element("option", { value: key, selected: key === value }, words)));
  }

  const refreshChoices = () => document.querySelectorAll("#editor select").forEach((select) => select.refresh());

  function control(field, typed, id) {
    const text = typed[field.key] ?? "";
    const set = (value, isTyping) => {
      editor.followRenamedVessels();
      typed[field.key] = value;
      editor.followRenamedVessels();
      if (field.key === "name") refreshChoices();
      editor.edited({ isTyping });
    };
    if (field.kind === "flag") {
      return element("input", { id, type: "checkbox", checked: !!text, onchange: ({ target }) => set(target.checked ? "yes" : "") });
    }
    if (field.kind === "choice") {
      const select = element("select", { id, onchange: () => set(select.value) });
      const pairs = () => (field.listed === "fleet" ? editor.vesselChoices() : (editor.lists[field.listed] ?? Object.entries(field.options)));
      select.refresh = () => options(select, pairs(), typed[field.key] || field.default);
      select.refresh();
      return select;
    }
    const input = element(["names", "matrix", "points", "route", "outline", "deck"].includes(field.kind) ? "textarea" : "input", {
      id,
      value: text,
      placeholder: field.default,
      autocomplete: "off",
      spellcheck: false,
      oninput: () => set(input.value, true),
      onchange: () => editor.replan(),
    });
    if (field.kind === "number") input.inputMode = "decimal";
    if (field.kind === "time") input.title = "YYYY-MM-DD hh:mm";
    if (field.listed) {
      input.setAttribute("list", field.listed);
      input.onfocus = editor.loadSuggestions;
    }
    return input;
  }

  const put = (typed, values) => {
    Object.assign(typed, values);
    editor.edited({ redraw: true });
  };

  // A passage's ends are most likely those of the route that is loaded, but what is typed goes only if asked.
  function takeRoute(typed, key, text, ends) {
    const own = Object.fromEntries(["from", "to"].flatMap((side, at) => Object.entries(ends[at]).map(([name, value]) => [`${side}.${name}`, value])));
    const withItsEnds = () => {
      editor.draft.rows.via = [];
      put(typed, { [key]: text, ...own });
    };
    if (!editor.draft.rows.via.length && !Object.keys(own).some((name) => typed[name])) return withItsEnds();
    const [from, to] = ends.map(({ name, lat, lon }) => name || `${lat}, ${lon}`);
    dialog("Where does the passage run?", element("p", {}, `The route runs from ${from} to ${to}. Its ends can replace the form's ends and via points.`), [
      ["Use the route's ends", withItsEnds],
      ["Keep mine", () => put(typed, { [key]: text })],
    ]);
  }

  function routeButton({ key, kind }, typed) {
    const read = async (fields) => {
      const { text, ends, choices, problem } = await editor.ask("points", fields);
      editor.tell({ problem });
      if (choices) {
        const select = element("select", { "aria-label": "Route" }, choices.map((name, at) => element("option", { value: at + 1 }, name)));
        dialog("Which of its routes?", select, [["Use it", () => read({ ...fields, choice: select.value })]]);
      } else if (!problem) {
        if (kind === "route") takeRoute(typed, key, text, ends);
        else put(typed, { [key]: text });
      }
    };
    return uploadButton("From RTZ or GPX…", `${key}-file`, ([file]) => read({ file }));
  }

  function extras(field, typed, fields) {
    if (["points", "route"].includes(field.kind)) return routeButton(field, typed);
    if (field.kind === "outline") return editor.drawButton("Draw it anew", (corners) => (typed[field.key] = corners));
    if (!field.key.endsWith("lat")) return null;
    const [lonKey, nameKey] = ["lon", "name"].map((name) => field.key.replace(/lat$/, name));
    return editor.mapButton("Pick on the map", (lat, lon) => {
      // A place that may go by its position does not take its name far away.
      const isFar = Math.hypot(lat - typed[field.key], ((lon - typed[lonKey] + 540) % 360) - 180) > NAME_REACH_DEG;
      if (isFar && fields.find(({ key }) => key === nameKey)?.default) typed[nameKey] = "";
      Object.assign(typed, { [field.key]: lat, [lonKey]: lon });
    });
  }

  editor.fields = (fields, typed, prefix = "") =>
    element(
      "div",
      { className: "fields" },
      fields.map((field) => {
        const id = `field-${prefix}${field.key}`.replaceAll(".", "-");
        const input = control(field, typed, id);
        input.setAttribute("aria-describedby", `${id}-problem`);
        return element(
          "div",
          { className: `field ${field.kind} ${field.is_wide ? "wide" : ""}`, "data-path": prefix + field.key },
          element("label", { htmlFor: id }, field.label, field.kind === "time" && element("span", { className: "zone" })),
          input,
          extras(field, typed, fields),
          element("span", { id: `${id}-problem`, className: "field-problem", "aria-live": "polite" }),
        );
      }),
    );

  function section({ title, fields, rows, is_open }) {
    const box = element(
      "details",
      { className: "section", open: openSections.get(title) ?? is_open, ontoggle: () => openSections.set(title, box.open) },
      element("summary", {}, rows ? `${title} (${(editor.draft.rows[rows.key] ??= []).length})` : title),
      rows && editor.rows(rows),
      editor.fields(fields, editor.draft.values),
    );
    return box;
  }

  Object.assign(editor, {
    options,

    draw() {
      const [panel, focused] = [document.getElementById("editor"), document.activeElement?.id];
      const scrolled = panel.scrollTop;
      editor.stopPicking();
      panel.replaceChildren(editor.head(), ...editor.form.sections.map(section), editor.zones);
      panel.scrollTop = scrolled;
      if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
      editor.showState();
    },

    zones: element("datalist", { id: "zones" }),

    async loadSuggestions() {
      const { zones, installations } = await editor.ask("suggestions");
      if (!zones) return;
      if (!editor.zones.firstChild) editor.zones.append(...zones.map((value) => element("option", { value })));
      editor.installations = installations;
    },

    async refreshLists() {
      const lists = await editor.ask("lists");
      if (lists.problem || JSON.stringify(lists) === JSON.stringify(editor.lists)) return;
      editor.lists = lists;
      refreshChoices();
    },

    // Each goes to the field of its path, or else to the nearest field, list or the top of the form.
    showProblems(problems) {
      const places = [...document.querySelectorAll("#editor [data-path]")];
      const found = new Map();
      for (const [path, words] of Object.entries(problems)) {
        const place =
          places.find(({ dataset }) => dataset.path === path) ??
          places.find(({ dataset }) => path && dataset.path.startsWith(`${path}.`)) ??
          places.findLast(({ dataset }) => path.startsWith(`${dataset.path}.`));
        found.set(place ?? places[0], words);
      }
      for (const place of places) {
        const notice = place.querySelector(":scope > .field-problem");
        const isNew = found.has(place) && !notice.textContent;
        notice.textContent = found.get(place) ?? "";
        place.querySelector(":scope > :is(input, select, textarea)")?.setAttribute("aria-invalid", found.has(place));
        for (let box = place; isNew && (box = box.parentElement.closest("details")); ) box.open = true;
      }
      document.body.classList.toggle("has-problems", found.size > 0);
    },
  });
})();
