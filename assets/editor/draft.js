// The draft lives in the page's address, so a link, Reload and Back all bring it back, errors included.
(() => {
  const { ask } = window.seaward;
  const IDLE_MS = 900;
  const editor = (window.seaward.editor = {});
  let timer, planned, checks = 0, isMidEdit = false;

  const pack = (draft) =>
    btoa(Array.from(new TextEncoder().encode(JSON.stringify(draft)), (byte) => String.fromCharCode(byte)).join(""))
      .replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");

  function unpack(packed) {
    try {
      const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
      const draft = JSON.parse(new TextDecoder().decode(bytes));
      return draft.format === 1 && Object.hasOwn(editor.paths, draft.kind) && draft.values && draft.rows ? draft : null;
    } catch {
      return null;
    }
  }

  function remember(isNewStep) {
    const packed = pack(editor.draft);
    history[isNewStep ? "pushState" : "replaceState"](null, "", `${location.pathname}#${packed}`);
    sessionStorage.setItem(location.pathname, packed);
  }

  async function replan(always = false) {
    clearTimeout(timer);
    isMidEdit = false;
    const [draft, turn] = [structuredClone(editor.draft), ++checks];
    const send = () => {
      const question = JSON.stringify([draft.values, draft.rows, draft.forecast, draft.utc]);
      if (always || question !== planned) window.dash_clientside.set_props(editor.store, { data: { ...draft, turn } });
      planned = question;
    };
    if (always) send();
    const { problems, problem } = await editor.ask("check");
    if (turn !== checks) return;
    editor.showProblems(problems ?? { "": problem });
    if (!always && problems && !Object.keys(problems).length) send();
  }

  function restore() {
    const packed = location.hash.slice(1) || sessionStorage.getItem(location.pathname);
    const [found, query] = [packed && unpack(packed), new URLSearchParams(location.search)];
    if (found && found.kind !== editor.first.kind) return location.replace(`${editor.paths[found.kind]}#${packed}`);
    editor.draft = found || structuredClone(editor.first);
    if (query.has("forecast")) Object.assign(editor.draft, { forecast: query.get("forecast"), pick: "" });
    remember(false);
    editor.draw();
    scrollTo(0, 0);
    if (packed && !found) editor.tell({ problem: "This link is damaged, so the sample is shown. Ask for the link again." });
    replan(true);
  }

  Object.assign(editor, {
    typed: () => JSON.stringify([editor.draft.values, editor.draft.rows, editor.draft.forecast]),
    replan,
    ask: (what, fields = {}) => ask(what, { draft: JSON.stringify(editor.draft), ...fields }),

    // While a field is being typed in, its keystrokes are one step of Back.
    edited({ isTyping = false, redraw = false } = {}) {
      Object.assign(editor.draft, { pick: "", isEdited: true, story: undefined });
      remember(!isMidEdit);
      isMidEdit = isTyping;
      if (redraw) editor.draw();
      editor.showState();
      clearTimeout(timer);
      if (isTyping) timer = setTimeout(replan, IDLE_MS);
      else replan();
    },

    // Takes a reply that holds a whole draft.
    take({ draft, path, problem }, kept = {}) {
      if (problem) return problem;
      if (draft.kind !== editor.first.kind) return location.assign(`${path}#${pack(draft)}`);
      editor.draft = { ...draft, ...kept };
      remember(true);
      editor.draw();
      replan();
    },
  });

  (window.dash_clientside ??= {}).editor = {
    mount(setup) {
      Object.assign(editor, setup);
      restore();
      window.onpopstate = restore;
      window.onfocus = () => editor.refreshLists();
      return window.dash_clientside.no_update;
    },
    shown(pick) {
      if (!editor.draft) return;
      editor.draft.pick = pick === "best" ? "" : pick;
      remember(false);
    },
    clicked: (click) => void editor.onMapClick?.(click.latlng),
  };
})();
