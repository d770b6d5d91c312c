/** An element. Children that are strings stay text. */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return element;
}

/** A label in which `E_{oed}` is a subscript, as nodes. */
export const withSubscripts = (text) =>
  text.split(/_\{([^{}]*)\}/).map((piece, index) => (index % 2 ? h("sub", {}, piece) : piece));

/** A stored value as it is typed: a number gets a decimal comma. */
export const asText = (value) => (typeof value === "number" ? String(value).replace(".", ",") : String(value ?? ""));

export const pageData = (id) => JSON.parse(document.getElementById(id).textContent);

export function markInvalid(element, message) {
  element.setAttribute("aria-invalid", "true");
  element.title = message;
}

export function clearInvalid(root) {
  for (const element of root.querySelectorAll("[aria-invalid]")) {
    element.removeAttribute("aria-invalid");
    element.removeAttribute("title");
  }
}

/** Show a notice, in place of the last one with this name. `actions` maps a button's words to what it does. */
export function notify(name, level, text, actions = { Закрыть: () => {} }) {
  dismiss(name);
  const buttons = Object.entries(actions).map(([words, action]) =>
    typeof action === "string"
      ? h("a", { class: "btn btn-sm btn-outline-secondary", href: action, target: "_blank" }, words)
      : h("button", { class: "btn btn-sm btn-outline-secondary", onclick: () => (dismiss(name), action()) }, words),
  );
  const notice = h("div", { class: `alert alert-${level}`, role: "alert", "data-notice": name }, h("span", {}, text), buttons);
  document.getElementById("notices").append(notice);
}

export function dismiss(name) {
  document.querySelector(`[data-notice="${name}"]`)?.remove();
}

/** What is kept in this browser. Storage may be full or forbidden, which only costs the copy. */
export const kept = {
  read(key) {
    try {
      return JSON.parse(localStorage.getItem(key));
    } catch {
      return null;
    }
  },
  write(key, value) {
    try {
      if (value === null) localStorage.removeItem(key);
      else localStorage.setItem(key, JSON.stringify(value));
    } catch {
      console.warn("Nothing can be kept in this browser's storage");
    }
  },
};
