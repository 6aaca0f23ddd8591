// The vessel form: its fields, and the draft that the browser keeps through a reload.
(() => {
  const { element, ask } = window.seaward;
  const KEPT = "seaward-vessel-1";
  const PAUSE_MS = 350;
  const vessels = (window.seaward.vessels = {});
  let timer, checks = 0, shown;

  vessels.ask = async (what, fields = {}) => {
    const reply = await ask(`vessels/${what}`, { draft: JSON.stringify(vessels.draft), ...fields });
    return { ...reply, problem: reply.problem?.replace("this page's address", "this browser") };
  };

  // Each tab has its own draft, and a new tab takes up the latest.
  vessels.keep = () => {
    try {
      const text = JSON.stringify({ draft: vessels.draft, starting: vessels.starting });
      sessionStorage.setItem(KEPT, text);
      localStorage.setItem(KEPT, text);
      window.onbeforeunload = null;
    } catch {
      window.onbeforeunload = () => vessels.draft.isEdited || undefined;
    }
  };

  function kept() {
    try {
      return JSON.parse(sessionStorage.getItem(KEPT) ?? localStorage.getItem(KEPT)) ?? {};
    } catch {
      return {};
    }
  }

  vessels.fields = (fields, values, prefix, edited) => {
    const field = ({ key, label, kind, options, is_wide, default: placeholder }) => {
      const id = `${prefix}-${key.replace(".", "-")}`;
      const shared = { id, name: key, "aria-describedby": `${id}-problem` };
      const control =
        kind === "choice"
          ? element("select", shared, Object.keys(options).map((value) => element("option", { value }, options[value])))
          : ["names", "matrix"].includes(kind)
            ? element("textarea", { ...shared, placeholder: placeholder || "One on each line", rows: 6 })
            : element("input", { ...shared, placeholder, autocomplete: "off", inputMode: kind === "number" ? "decimal" : "text" });
      control.value = values[key] ?? (kind === "choice" ? placeholder : "");
      control.oninput = () => {
        values[key] = control.value;
        edited();
      };
      const problem = element("span", { id: `${id}-problem`, className: "vessel-problem", "aria-live": "polite" });
      const className = `field ${is_wide ? "wide" : ""} ${kind === "names" ? "column" : ""}`;
      return element("div", { className }, element("label", { htmlFor: id }, label), control, problem);
    };
    return element("div", { className: "fields" }, fields.map(field));
  };

  vessels.mark = (root, problems = {}) => {
    for (const control of root.querySelectorAll(".fields [name]")) {
      control.setAttribute("aria-invalid", control.name in problems);
      control.nextSibling.textContent = problems[control.name] ?? "";
    }
  };

  async function check() {
    const mine = ++checks;
    const { tables = null, problems, problem } = await vessels.ask("check");
    if (mine !== checks) return;
    const root = document.getElementById("vessel-form");
    vessels.mark(root, problems);
    document.getElementById("vessel-problem").textContent = (problems ? problems[""] : problem) ?? "";
    root.classList.toggle("is-unsound", Boolean(problems));
    if (shown === JSON.stringify(tables)) return;
    shown = JSON.stringify(tables);
    window.dash_clientside.set_props("vessel-tables", { data: tables });
  }

  function edited() {
    vessels.draft.isEdited = true;
    vessels.keep();
    vessels.tell({});
    vessels.showState();
    clearTimeout(timer);
    timer = setTimeout(check, PAUSE_MS);
  }

  function notes() {
    const { assumed, warnings = [] } = vessels.draft;
    const list = (assumed ?? []).map((words) => element("li", {}, words));
    return [
      ...warnings.map((words) => element("p", { className: "notice caution", role: "status" }, words)),
      assumed ? element("details", { className: "notice", open: true }, element("summary", {}, "What was assumed at the start"), element("ul", {}, list)) : "",
    ];
  }

  // Puts a draft in the form. Sections stay as they were folded.
  vessels.take = (draft) => {
    vessels.draft = draft;
    vessels.keep();
    const root = document.getElementById("vessel-form");
    const before = root.querySelectorAll(".section");
    const section = ({ title, fields, is_open }, at) =>
      element(
        "details",
        { className: "section", open: before[at]?.open ?? is_open },
        element("summary", {}, title),
        vessels.fields(fields, draft.values, "vessel-key", edited),
      );
    document.getElementById("vessel-sections").replaceChildren(...vessels.setup.sections.map(section));
    document.getElementById("vessel-notes").replaceChildren(...notes());
    vessels.showState();
    check();
  };

  async function mount(setup) {
    while (!document.getElementById("vessel-form")) await new Promise(requestAnimationFrame);
    const { draft, starting } = kept();
    Object.assign(vessels, { setup, starting: starting ?? {}, draft: draft?.values ? draft : setup.first });
    document.getElementById("vessel-form").replaceChildren(vessels.head(), element("div", { id: "vessel-sections" }));
    // With nothing typed, show the file as it is today.
    const { isEdited, source } = vessels.draft;
    const today = !isEdited && source && vessels.draft !== setup.first && (await vessels.ask("open", { name: source[0] })).draft;
    vessels.take({ ...vessels.draft, ...today });
  }

  async function calibrated(tables) {
    const { draft, problem } = await vessels.ask("calibrated", { tables: JSON.stringify(tables) });
    if (draft) vessels.take({ ...vessels.draft, ...draft, isEdited: true });
    vessels.tell({ problem, done: "The fitted factors are in the form. Save to keep them." });
  }

  (window.dash_clientside ??= {}).vessels = {
    mount: (setup) => (mount(setup), window.dash_clientside.no_update),
    calibrated: (tables) => void (tables && calibrated(tables)),
  };
})();
