// Tells the server which page the address names.
(window.dash_clientside ??= {}).page = { path: () => location.pathname };

// A menu closes on any click but that on its own heading, and on Escape.
const closeMenus = (except) => document.querySelectorAll(".menu[open]").forEach((menu) => (menu.open = menu === except));
document.addEventListener("click", ({ target }) => closeMenus(target.closest?.("summary")?.parentElement));
document.addEventListener("keydown", ({ key }) => key === "Escape" && closeMenus());
