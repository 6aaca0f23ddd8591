// Tells the server which page the address names.
(window.dash_clientside ??= {}).page = { path: () => location.pathname };

// A menu closes on any click but that on its own heading, and on Escape.
const closeMenus = (except) => document.querySelectorAll(".menu[open]").forEach((menu) => (menu.open = menu === except));
document.addEventListener("click", ({ target }) => closeMenus(target.closest?.("summary")?.parentElement));
document.addEventListener("keydown", ({ key }) => key === "Escape" && closeMenus());

// Dash's dropdown and upload each hide an input that would be a Tab stop with no name.
document.addEventListener("keydown", ({ key }) => {
  if (key !== "Tab") return;
  for (const hidden of document.querySelectorAll(".dash-dropdown-focus-target, input[type=file]")) hidden.tabIndex = -1;
}, true);
