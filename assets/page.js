// Tells the server which page the address names.
(window.dash_clientside ??= {}).page = { path: () => location.pathname };
