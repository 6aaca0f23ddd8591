// The top of the form: which scenario, which forecast, which clock; and saving.
(() => {
  const { element, button, uploadButton, dialog, teller, shelf, editor } = window.seaward;
  const notice = element("div", { id: "editor-notice" });
  editor.tell = teller(notice);

  async function load(what, fields, kept) {
    const problem = editor.take(await editor.ask(what, fields), kept);
    editor.tell({ problem });
    if (problem) editor.draw();
  }

  async function store(what, fields, done) {
    const sent = editor.typed();
    const reply = await editor.ask(what, fields);
    if (reply.problem) return reply;
    // On a slow link, more may have been typed meanwhile.
    const newer = sent === editor.typed() ? {} : { ...editor.draft, source: reply.draft.source };
    editor.take(reply, { pick: editor.draft.pick, ...newer });
    await editor.refreshLists();
    editor.tell({ done });
    return {};
  }

  const { save, menuItems } = shelf("scenario", editor, { store, open: (fields) => load("open", fields, { isEdited: !!fields.version }) });

  function copyLink() {
    const link = element("input", { value: location.href, readOnly: true, "aria-label": "Link" });
    dialog("A link to this plan", link, navigator.clipboard ? [["Copy", () => navigator.clipboard.writeText(link.value)]] : []);
    link.select();
  }

  async function addForecast(file) {
    editor.tell({ done: "Reading the forecast…" });
    const { name, problem } = await editor.ask("forecasts", { file });
    editor.tell({ problem });
    if (problem) return;
    editor.draft.forecast = name;
    await editor.refreshLists();
    editor.edited({ redraw: true });
  }

  function picker(id, label, refresh, onchange, ...links) {
    const select = element("select", { id, onchange: () => onchange(select.value), onpointerenter: editor.refreshLists, onfocus: editor.refreshLists });
    select.refresh = () => refresh(select);
    select.refresh();
    const heading = element("label", { htmlFor: id }, label, element("span", { id: `${id}-state`, className: "zone" }));
    return element("div", { className: "field" }, heading, select, element("div", { className: "links" }, links));
  }

  function menu() {
    const items = menuItems(uploadButton("Upload…", "scenario-file", ([file]) => load("upload", { file }, { isEdited: true })));
    return element("details", { className: "menu" }, element("summary", {}, "More"), element("div", { className: "found" }, items));
  }

  function clocks() {
    const flip = async () => {
      const sent = editor.typed();
      const reply = await editor.ask("switch-zone");
      if (sent !== editor.typed()) return flip(); // more was typed meanwhile
      editor.tell({ problem: editor.take(reply, { isEdited: editor.draft.isEdited }) });
    };
    const side = (words, utc) =>
      element("button", { id: `clock-${words.toLowerCase()}`, type: "button", "aria-pressed": utc === editor.draft.utc, onclick: () => utc === editor.draft.utc || flip() }, words);
    return element("div", { className: "switch", role: "group", "aria-label": "Times in" }, side("Local", false), side("UTC", true));
  }

  editor.head = () =>
    element(
      "div",
      { className: "editor-head", "data-path": "" },
      picker(
        "scenario",
        "Scenario",
        (select) => {
          const { source, values } = editor.draft;
          editor.options(select, [...(source ? [] : [["", values.name || "Not saved"]]), ...editor.lists.scenarios], source?.[0] ?? "");
        },
        (name) => load("open", { name }),
        button("Save", save),
        button("Link", copyLink),
        menu(),
      ),
      picker(
        "forecast",
        "Forecast",
        (select) => editor.options(select, editor.lists.forecasts, editor.draft.forecast),
        (name) => {
          const { isEdited } = Object.assign(editor.draft, { forecast: name });
          editor.edited();
          editor.draft.isEdited = isEdited; // the forecast is no part of a scenario
          editor.showState();
        },
        uploadButton("Upload…", "forecast-file", addForecast, true),
        element("a", { href: "/forecasts" }, "Fetch…"),
        clocks(),
      ),
      notice,
      element("span", { className: "field-problem", "aria-live": "polite" }),
    );

  editor.showState = () => {
    const { utc, values, isEdited } = editor.draft;
    for (const label of document.querySelectorAll("#editor .time .zone")) label.textContent = utc ? "UTC" : values.timezone || "UTC";
    document.getElementById("scenario-state").textContent = isEdited ? "not saved" : "";
    if (isEdited && notice.querySelector("[role=status]")?.textContent === "Saved.") editor.tell({});
  };
})();
