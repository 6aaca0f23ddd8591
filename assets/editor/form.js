// Draws the form that components/editor/forms.py describes, and marks its problems.
(() => {
  const { element, button, uploadButton, dialog, editor } = window.seaward;
  const openSections = new Map();

  function options(select, pairs, value) {
    const all = pairs.some(([key]) => key === value) ? pairs : [[value, value && `${value} (not here)`], ...pairs];
    select.replaceChildren(...all.map(([key, words]) => element("option", { value: key, selected: key === value }, words)));
  }

  function control(field, typed, id) {
    const text = typed[field.key] ?? "";
    const set = (value, isTyping) => {
      typed[field.key] = value;
      editor.edited({ isTyping });
    };
    if (field.kind === "flag") {
      return element("input", { id, type: "checkbox", checked: !!text, onchange: ({ target }) => set(target.checked ? "yes" : "") });
    }
    if (field.kind === "choice") {
      const select = element("select", { id, onchange: () => set(select.value) });
      select.refresh = () => options(select, editor.lists[field.listed] ?? Object.entries(field.options), typed[field.key] || field.default);
      select.refresh();
      return select;
    }
    const input = element(["names", "matrix", "points"].includes(field.kind) ? "textarea" : "input", {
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

  function extras(field, typed) {
    if (field.kind === "points") {
      const read = async (fields) => {
        const { text, choices, problem } = await editor.ask("points", fields);
        editor.tell({ problem });
        if (choices) {
          const select = element("select", { "aria-label": "Route" }, choices.map((name, at) => element("option", { value: at + 1 }, name)));
          dialog("Which of its routes?", select, [["Use it", () => read({ ...fields, choice: select.value })]]);
        } else if (!problem) {
          typed[field.key] = text;
          editor.edited({ redraw: true });
        }
      };
      return uploadButton("From RTZ or GPX…", `${field.key}-file`, ([file]) => read({ file }));
    }
    if (!field.key.endsWith("lat")) return null;
    return editor.mapButton("Pick on the map", (lat, lon) => {
      Object.assign(typed, { [field.key]: lat, [field.key.replace(/lat$/, "lon")]: lon });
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
          extras(field, typed),
          element("span", { id: `${id}-problem`, className: "field-problem", "aria-live": "polite" }),
        );
      }),
    );

  // A button after which the next click on the map is a position.
  editor.mapButton = (words, take) => {
    const made = button(words, () => {
      const wasOn = made.ariaPressed === "true";
      stopPicking();
      if (wasOn) return;
      made.ariaPressed = "true";
      made.textContent = "Click the map…";
      made.words = words;
      document.body.classList.add("is-picking");
      editor.onMapClick = ({ lat, lng }) => {
        stopPicking();
        take(lat.toFixed(4), ((((lng % 360) + 540) % 360) - 180).toFixed(4));
        editor.edited({ redraw: true });
      };
    });
    return made;
  };

  function stopPicking() {
    editor.onMapClick = null;
    document.body.classList.remove("is-picking");
    for (const each of document.querySelectorAll("#editor .quiet[aria-pressed=true]")) {
      Object.assign(each, { ariaPressed: null, textContent: each.words });
    }
  }
  document.addEventListener("keydown", ({ key }) => key === "Escape" && stopPicking());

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
      stopPicking();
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
      for (const select of document.querySelectorAll("#editor select")) select.refresh();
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
