// Asks the server, over a link that may be slow, stalled or gone.
const PATIENCE_MS = 40000;
const { base, version } = document.documentElement.dataset;
const vessel = new URLSearchParams(location.search).get("vessel");

export async function ask(what, query, read = (answer) => answer.json()) {
  const stop = new AbortController(), timer = setTimeout(() => stop.abort(), PATIENCE_MS);
  const search = new URLSearchParams({ ...query, ...(vessel && { vessel }), v: version });
  try {
    const answer = await fetch(`${location.origin}${base}/${what}?${search}`, { signal: stop.signal });
    if (!answer.ok) throw Object.assign(new Error(answer.statusText), { status: answer.status });
    return await read(answer);
  } finally {
    clearTimeout(timer);
  }
}

// Holds the last thing that came. One request is under way at a time, and only the newest wish
// follows it, so that dragging the time cannot queue up minutes of frames.
export class Feed {
  held = null;
  failed = false;
  #wish = null;
  #busy = false;

  constructor(what, read, onChange) {
    Object.assign(this, { what, read, onChange });
  }

  get isCurrent() {
    return !this.#wish || JSON.stringify(this.#wish) === JSON.stringify(this.held?.query);
  }

  want(query) {
    if (JSON.stringify(query) !== JSON.stringify(this.#wish)) this.#fetch((this.#wish = query));
  }

  retry() {
    this.#fetch(this.#wish);
  }

  async #fetch(query) {
    if (this.#busy) return;
    if (this.isCurrent) return void (this.failed = false);
    this.#busy = true;
    try {
      this.held = { query, data: await ask(this.what, query, this.read) };
      this.failed = false;
    } catch {
      this.failed = true;
    }
    this.#busy = false;
    if (query !== this.#wish) this.retry();
    this.onChange(this);
  }
}
