// Stands in for the browser's own error page, which is white and never tries again.
const WAITING = `<!DOCTYPE html><html lang="en" style="background:#000;color:#b08445;font:1.75rem system-ui">
<meta name="color-scheme" content="dark"><meta http-equiv="refresh" content="10"><title>Seaward bridge</title>
<link rel="icon" href="data:,">
<main style="margin-top:35vh;text-align:center">No link to shore. This screen tries again by itself.</main>`;
const waiting = () => new Response(WAITING, { headers: { "Content-Type": "text/html" } });

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("fetch", (event) => {
  if (event.request.mode !== "navigate") return;
  event.respondWith(fetch(event.request).then((answer) => (answer.status < 500 ? answer : waiting()), waiting));
});
