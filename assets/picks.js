// Buttons come and go with each result, so one listener hands their picks to the page's store.
document.addEventListener("click", ({ target }) => {
  if (target.dataset?.press) document.getElementById(target.dataset.press).click();
  const pick = target.closest?.("[data-pick]")?.dataset.pick;
  if (!pick) return;
  window.dash_clientside.set_props(target.closest("[data-picks]").dataset.picks, { data: { pick, at: Date.now() } });
  window.scrollTo({ top: 0, behavior: "smooth" });
});
