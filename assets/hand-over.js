// Opens the publishing dialog and closes the download menu of components/hand_over.py; copies bridges' links.
(() => {
  function staleness(root) {
    if (document.querySelector(".has-problems")) return "problems";
    return root.closest(".results:is(.stale, .failed, .empty)") ? "solving" : null;
  }

  const set = (root, part, props) => window.dash_clientside.set_props(root.dataset.prefix + part, props);

  function act(root, action) {
    const dialog = root.querySelector("dialog");
    if (action === "close") return dialog.close();
    if (action === "open") {
      set(root, "form", { className: "publishing opening" });
      for (const part of ["field", "problem"]) set(root, part, { children: null });
      dialog.showModal();
    } else {
      if (dialog.firstChild.className !== "publishing") return; // a second click publishes nothing more
      set(root, "form", { className: "publishing sending" });
    }
    set(root, "asked", { data: { action, stale: staleness(root), at: Date.now() } });
    focusWhenAnswered(dialog);
  }

  function focusWhenAnswered(dialog) {
    const form = dialog.firstChild;
    const watcher = new MutationObserver(() => {
      if (form.matches(".opening, .sending")) return;
      const next = form.querySelector(form.matches(".done") ? "a" : form.matches(".refused") ? "[data-publish=close]" : "input");
      if (!next) return;
      watcher.disconnect();
      next.focus();
      next.select?.();
    });
    watcher.observe(form, { attributeFilter: ["class"], childList: true, subtree: true });
  }

  async function copy(button) {
    const address = button.parentElement.querySelector("code");
    getSelection().selectAllChildren(address);
    // Browsers have no navigator.clipboard on plain HTTP.
    const copied = await navigator.clipboard?.writeText(address.textContent).then(() => true, () => false);
    const words = copied || document.execCommand("copy") ? "The link is copied." : "The link is selected: copy it with Ctrl+C.";
    window.dash_clientside.set_props(button.dataset.copy, { children: words });
  }

  document.addEventListener("click", ({ target }) => {
    for (const menu of document.querySelectorAll(".download-menu[open]")) menu.open = menu.contains(target);
    const root = target.closest(".hand-over");
    const { publish, vessel, copy: notice } = target.dataset;
    if (root && publish) act(root, publish);
    if (root && vessel) set(root, "vessel", { value: vessel });
    if (notice) copy(target);
  });

  // Before Dash hears of the click: a dimmed plan is from before the last edit.
  const refuseStaleDownload = (event) => {
    const root = event.target.closest?.(".download-menu button")?.closest(".hand-over");
    if (!root || !staleness(root)) return;
    event.stopPropagation();
    set(root, "file-problem", { children: "The plan shown is from before the last edit. Download the next one." });
  };
  document.addEventListener("click", refuseStaleDownload, true);

  document.addEventListener("keydown", (event) => {
    const menu = document.querySelector(".download-menu[open]");
    if (event.key === "Escape" && menu) {
      menu.open = false;
      menu.firstChild.focus();
    }
    if (event.key === "Enter" && event.target.matches(".publishing input")) {
      event.preventDefault();
      act(event.target.closest(".hand-over"), "publish");
    }
  });

  (window.dash_clientside ??= {}).bridges = { origin: () => location.origin };
})();
