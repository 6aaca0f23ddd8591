// Locks a fleet's stop to a vessel from the table of stops, and keeps the locks when a vessel is renamed.
(() => {
  const { element, dialog, editor } = window.seaward;
  const names = new WeakMap();

  editor.vesselChoices = () => {
    const vessels = editor.draft.rows.vessels ?? [];
    return [["", "Any"], ...vessels.filter(({ name }) => name?.trim()).map(({ name }) => [name.trim(), name])];
  };

  editor.followRenamedVessels = () => {
    const { vessels = [], stops = [] } = editor.draft.rows;
    const current = vessels.map(({ name }) => name?.trim());
    vessels.forEach((vessel, at) => {
      const [before, now] = [names.get(vessel), current[at]];
      if (!now || current.indexOf(now) !== current.lastIndexOf(now)) return; // half typed
      if (before && before !== now) for (const stop of stops) if (stop.vessel === before) stop.vessel = now;
      names.set(vessel, now);
    });
  };

  document.addEventListener("click", ({ target }) => {
    const { lock, servedBy } = target.dataset ?? {};
    const stop = lock && editor.draft.rows.stops.find(({ name }) => name?.trim() === lock);
    if (!stop) return;
    const select = element("select", { "aria-label": "Vessel" });
    editor.options(select, editor.vesselChoices(), stop.vessel || servedBy);
    const apply = () => {
      stop.vessel = select.value;
      editor.edited({ redraw: true });
      scrollTo({ top: 0, behavior: "smooth" });
    };
    dialog(`Which vessel must serve ${lock}?`, select, [["Plan again", apply]]);
  });
})();
