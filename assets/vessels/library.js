// The top of the vessel form: choosing, starting anew, and saving.
(() => {
  const { element, button, uploadButton, dialog, vessels } = window.seaward;
  const notice = element("div", { id: "vessel-notice" });
  const state = element("span", { id: "vessel-state", className: "zone" });
  const select = element("select", { id: "vessel-choice", onchange: choose, onfocus: refresh, onpointerenter: refresh });
  const items = element("div", { className: "found", onclick: () => (menu.open = false) });
  const menu = element("details", { className: "menu" }, element("summary", {}, "More"), items);
  const ownName = () => vessels.draft.source?.[0].match(/^(?!sample:).*/)?.[0];
  const STARTS = { dimensions: "main dimensions", table: "a consumption table" };

  vessels.tell = ({ problem, done }) =>
    notice.replaceChildren(
      problem ? element("div", { className: "notice problem", role: "alert" }, problem) : done ? element("p", { className: "hint", role: "status" }, done) : "",
    );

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

  function saveAs(title, words, fields, why) {
    const value = `${vessels.draft.values.name ?? ""}${fields.copy && vessels.draft.source ? " copy" : ""}`;
    const name = element("input", { value, required: true, maxLength: 100, "aria-label": "Name" });
    dialog(title, [why, name], [[words, async () => (await store("save", { title: name.value, ...fields }, "Saved.")).problem]]);
    name.select();
  }

  async function save() {
    if (!ownName()) return saveAs("Save the vessel", "Save", { copy: 1 });
    const { problem, isConflict } = await store("save", {}, "Saved.");
    if (isConflict) saveAs("Save a copy", "Save a copy", { copy: 1 }, element("p", { role: "alert" }, problem));
    else if (problem) vessels.tell({ problem });
  }

  // Opens a dialog, with a warning if saved scenarios name the vessel.
  const warned = (open) => async () => {
    const { users, problem } = await vessels.ask("users", { name: ownName() });
    if (problem) return vessels.tell({ problem });
    const words = `These saved scenarios use it, and cannot be planned until a vessel is chosen in them again: ${users.join(", ")}.`;
    open(users.length > 0 && element("p", { className: "notice caution", role: "alert" }, words));
  };
  const rename = warned((warning) => saveAs("Rename the vessel", "Rename", {}, warning));
  const remove = warned((warning) => {
    const words = element("p", {}, `${ownName().replace(/\.toml$/, "")} leaves the library, for everyone. It stays in this form.`);
    dialog("Delete the vessel", [words, warning], [["Delete", async () => (await store("delete", {}, "Deleted.")).problem]]);
  });

  async function download() {
    const reply = await vessels.ask("download");
    vessels.tell(reply);
    if (reply.text) element("a", { download: reply.name, href: URL.createObjectURL(new Blob([reply.text])) }).click();
  }

  async function versions() {
    const name = ownName();
    const { versions: found = [], problem } = await vessels.ask("versions", { name });
    const list = found.map(([version, when]) => button(`Saved ${when}`, () => (box.close(), load("open", { name, version }, true))));
    const box = dialog("Earlier versions", element("div", { className: "found scrolling" }, list.length ? list : (problem ?? "There are none yet.")), []);
  }

  vessels.showState = () => {
    const { source, values, isEdited } = vessels.draft;
    const isListed = vessels.setup.options.some(([name]) => name === source?.[0]);
    const options = [...(isListed ? [] : [["", values.name || "Not saved"]]), ...vessels.setup.options];
    select.replaceChildren(...options.map(([value, label]) => element("option", { value }, label)));
    select.value = isListed ? source[0] : "";
    state.textContent = isEdited ? "not saved" : "";
    const offered = [
      source && button("Open the saved one", () => load("open", { name: source[0] })),
      button("Save a copy…", () => saveAs("Save a copy", "Save", { copy: 1 })),
      ...(ownName() ? [button("Rename…", rename), button("Earlier versions…", versions), button("Delete…", remove)] : []),
      button("Download", download),
      upload,
    ];
    items.replaceChildren(...offered.filter(Boolean));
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
