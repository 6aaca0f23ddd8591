// What the form's scripts share: elements, requests, files and dialogs. Users' text only ever becomes text nodes.
(() => {
  const seaward = (window.seaward ??= {});

  function element(tag, properties = {}, ...children) {
    const made = document.createElement(tag);
    for (const [name, value] of Object.entries(properties)) {
      if (name.includes("-") || name === "role" || name === "list") made.setAttribute(name, value);
      else made[name] = value;
    }
    made.append(...children.flat().filter((child) => child || child === 0));
    return made;
  }

  const button = (words, onclick, className = "button quiet") => element("button", { type: "button", className, onclick }, words);

  // Resolves to the reply, which has a `problem` if there is one.
  async function ask(what, fields) {
    const body = new FormData();
    for (const [name, values] of Object.entries(fields)) {
      for (const value of [values].flat()) body.append(name, value);
    }
    try {
      const reply = await fetch(`/editor/${what}`, { method: "POST", body });
      if (reply.status === 413) return { problem: "That is too large to upload. Put it in the data folder instead." };
      return await reply.json();
    } catch {
      return { problem: "The server does not answer. Your work is kept in this page's address; try again." };
    }
  }

  function uploadButton(words, name, take, multiple = false) {
    const input = element("input", { type: "file", name, multiple, hidden: true });
    input.onchange = () => {
      const files = [...input.files];
      input.value = "";
      if (files.length) take(files);
    };
    return element("span", {}, button(words, () => input.click()), input);
  }

  // Each action is [words, function]. The dialog stays open, and shows it, if the function gives a problem.
  function dialog(title, content, actions) {
    const notice = element("p", { className: "field-problem", role: "alert" });
    const buttons = actions.map(([words, act], at) =>
      element("button", { className: at ? "button" : "button primary", act }, words),
    );
    const form = element(
      "form",
      {},
      element("h2", { id: "dialog-title" }, title),
      content,
      notice,
      element("div", { className: "actions" }, buttons, button(actions.length ? "Cancel" : "Close", () => box.close(), "button")),
    );
    form.onsubmit = async (event) => {
      event.preventDefault();
      const problem = await (event.submitter ?? buttons[0]).act();
      if (problem) notice.textContent = problem;
      else box.close();
    };
    const box = element("dialog", { onclose: () => box.remove(), "aria-labelledby": "dialog-title" }, form);
    document.body.append(box);
    box.showModal();
    if (document.activeElement.matches(".scrolling")) buttons[0]?.focus();
    return box;
  }

  Object.assign(seaward, { element, button, ask, uploadButton, dialog });
})();
