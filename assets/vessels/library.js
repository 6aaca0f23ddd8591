// The top of the vessel form: choosing, starting anew, and saving.
(() => {
  const { element, button, uploadButton, dialog, teller, shelf, vessels } = window.seaward;
  const notice = element("div", { id: "vessel-notice" });
  const state = element("span", { id: "vessel-state", className: "zone" });
  const select = element("select", { id: "vessel-choice", onchange: choose, onfocus: refresh, onpointerenter: refresh });
  const items = element("div", { className: "found", onclick: () => (menu.open = false) });
  const menu = element("details", { className: "menu" }, element("summary", {}, "More"), items);
  const STARTS = { dimensions: "main dimensions", table: "a consumption table" };

  vessels.tell = teller(notice);

  async function refresh() {
    const { options } = await vessels.ask("list");
    if (!options || String(options) === String(vessels.setup.options)) return;
    vessels.setup.options = options;
    vessels.showState();
  }

  const unsaved = () => vessels.draft.isEdited && element("p", { className: "notice caution" }, `This replaces your unsaved changes to ${vessels.draft.values.name || "the vessel"}.`);

  function load(what, fields, isEdited = false) {
    const replace = async () => {
      const { draft, problem } = await vessels.ask(what, fields);
      if (draft) vessels.take({ ...draft, isEdited });
      vessels.tell({ problem });
    };
    if (unsaved()) dialog("Leave your changes?", unsaved(), [["Discard them", replace]]);
    else replace();
  }

  function choose() {
    const name = select.value;
    vessels.showState();
    if (name) load("open", { name });
  }

  function start(way) {
    const fields = vessels.fields(vessels.setup.starts[way], vessels.starting, "vessel-start", vessels.keep);
    const create = async () => {
      const { draft, problem, problems } = await vessels.ask("start", { way, values: JSON.stringify(vessels.starting) });
      vessels.mark(fields, problems);
      if (!draft) return problems?.[""] ?? problem;
      vessels.take({ ...draft, isEdited: true });
      vessels.tell({});
    };
    dialog(`A new vessel from ${STARTS[way]}`, [unsaved(), fields], [["Create", create]]).classList.add("vessel-start");
  }

  async function store(what, fields, done) {
    const sent = JSON.stringify(vessels.draft.values);
    const reply = await vessels.ask(what, fields);
    if (reply.problem) return reply;
    const { draft } = vessels;
    vessels.setup.options = reply.options;
    Object.assign(draft, { source: reply.source, isEdited: !reply.source || sent !== JSON.stringify(draft.values) });
    if (fields.title) vessels.take({ ...draft, values: { ...draft.values, name: fields.title.trim() } });
    vessels.keep();
    vessels.showState();
    vessels.tell({ done });
    return {};
  }

  // Opens a dialog, with a warning if saved scenarios name the vessel.
  const warned = (open) => async () => {
    const { users, problem } = await vessels.ask("users", { name: vessels.draft.source[0] });
    if (problem) return vessels.tell({ problem });
    const words = `These saved scenarios use it, and cannot be planned until a vessel is chosen in them again: ${users.join(", ")}.`;
    open(users.length > 0 && element("p", { className: "notice caution", role: "alert" }, words));
  };
  const { save, menuItems } = shelf("vessel", vessels, { store, open: (fields) => load("open", fields, !!fields.version), warned });

  vessels.showState = () => {
    const { source, values, isEdited } = vessels.draft;
    const isListed = vessels.setup.options.some(([name]) => name === source?.[0]);
    const options = [...(isListed ? [] : [["", values.name || "Not saved"]]), ...vessels.setup.options];
    select.replaceChildren(...options.map(([value, label]) => element("option", { value }, label)));
    select.value = isListed ? source[0] : "";
    state.textContent = isEdited ? "not saved" : "";
    items.replaceChildren(...menuItems(upload));
  };

  const upload = uploadButton("Upload…", "vessel-file", ([file]) => load("upload", { file }, true));

  vessels.head = () =>
    element(
      "div",
      { className: "editor-head" },
      element("div", { className: "field" }, element("label", { htmlFor: select.id }, "Vessel", state), select, element("div", { className: "links" }, button("Save", save), menu)),
      element("div", { className: "starts" }, Object.entries(STARTS).map(([way, words]) => button(`New from ${words}…`, () => start(way), "button"))),
      notice,
      element("span", { id: "vessel-problem", className: "field-problem", role: "alert" }),
    );
})();
