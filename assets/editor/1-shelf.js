// Saving, copying, renaming and deleting a file of the server's library, alike for scenarios and vessels.
(() => {
  const { element, button, dialog } = window.seaward;

  // Gives the function that fills a notice.
  const teller = (notice) => ({ problem, done }) => {
    notice.replaceChildren(
      problem ? element("div", { className: "notice problem", role: "alert" }, problem) : done ? element("p", { className: "hint", role: "status" }, done) : "",
    );
    if (problem || done) notice.scrollIntoView({ block: "nearest" });
  };

  // `form` has a `draft`, `ask` and `tell`. `store` sends the draft, and `open` replaces it.
  // `warned` wraps an action that takes a name away, and may hand it a warning to show.
  function shelf(noun, form, { store, open, warned = (act) => () => act() }) {
    const ownName = () => form.draft.source?.[0].match(/^(?!sample:).*/)?.[0];

    function saveAs(title, words, fields, why) {
      const value = `${form.draft.values.name ?? ""}${fields.copy && form.draft.source ? " copy" : ""}`;
      const name = element("input", { value, required: true, maxLength: 100, "aria-label": "Name" });
      dialog(title, [why, name], [[words, async () => (await store("save", { title: name.value, ...fields }, "Saved.")).problem]]);
      name.select();
    }

    async function save() {
      if (!ownName()) return saveAs(`Save the ${noun}`, "Save", { copy: 1 });
      const { problem, isConflict } = await store("save", {}, "Saved.");
      if (isConflict) saveAs("Save a copy", "Save a copy", { copy: 1 }, element("p", { role: "alert" }, problem));
      else if (problem) form.tell({ problem });
    }

    async function download() {
      const { name, text, problem } = await form.ask("download");
      form.tell({ problem });
      if (!problem) element("a", { download: name, href: URL.createObjectURL(new Blob([text], { type: "application/toml" })) }).click();
    }

    async function versions() {
      const name = ownName();
      const { versions: found = [], problem = "There are none yet. Each save keeps the one before." } = await form.ask("versions", { name });
      const list = found.map(([version, when]) => button(`Saved ${when}`, () => (box.close(), open({ name, version }))));
      const box = dialog("Earlier versions", element("div", { className: "found scrolling" }, list.length ? list : problem), []);
    }

    function remove(warning) {
      const words = element("p", {}, `${ownName().replace(/\.toml$/, "")} leaves the library, for everyone. It stays in this form.`);
      dialog(`Delete the ${noun}`, [words, warning], [["Delete", async () => (await store("delete", {}, "Deleted.")).problem]]);
    }

    const menuItems = (upload) =>
      [
        form.draft.source && button("Open the saved one", () => open({ name: form.draft.source[0] })),
        button("Save a copy…", () => saveAs("Save a copy", "Save", { copy: 1 })),
        ownName() && button("Rename…", warned((warning) => saveAs(`Rename the ${noun}`, "Rename", {}, warning))),
        ownName() && button("Earlier versions…", versions),
        button("Download", download),
        upload,
        ownName() && button("Delete…", warned(remove)),
      ].filter(Boolean);

    return { save, menuItems };
  }

  Object.assign(window.seaward, { teller, shelf });
})();
