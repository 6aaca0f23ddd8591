// A [data-upload] button sends forecast files to the library, and the reply to the store that it names.
document.addEventListener("click", ({ target }) => {
  const store = target.closest?.("[data-upload]")?.dataset.upload;
  if (!store) return;
  const tell = (reply) => window.dash_clientside.set_props(store, { data: { ...reply, at: Date.now() } });
  const input = window.seaward.element("input", { type: "file", multiple: true });
  input.onchange = async () => {
    tell({ busy: true });
    tell(await window.seaward.ask("forecasts", { file: [...input.files] }));
  };
  input.click();
});
