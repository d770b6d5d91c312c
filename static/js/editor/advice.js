// What the standard proposes before the test, and how the running step stands.
import { asText, h, withSubscripts } from "../dom.js";
import { isBlank } from "./controls.js";

export class Advice {
  constructor(editor) {
    this.editor = editor;
    this.plan = document.getElementById("plan");
    this.progress = document.getElementById("progress");
  }

  show({ advice, values, specimens }) {
    const plans = advice.filter(({ tone }) => tone === "plan");
    this.progress.replaceChildren(...advice.filter(({ tone }) => tone !== "plan").map((item) => this.#line(item)));
    this.plan.lastChild.replaceChildren(...plans.map((item) => this.#line(item)));
    const nothingYet = [values, ...specimens.map((specimen) => specimen.values)].every((found) => !Object.keys(found).length);
    if (this.plan.hidden && plans.length) this.plan.open = nothingYet;
    this.plan.hidden = !plans.length;
  }

  #line({ message, clause, tone, specimen, fills }) {
    const offered = Object.keys(fills).some((path) => isBlank(this.#holder(path)?.[path.split(".").at(-1)]));
    return h(
      "li",
      { class: tone },
      withSubscripts((specimen === null ? "" : `Образец ${specimen + 1}. `) + message),
      clause && h("span", { class: "clause" }, ` (${/^\d/.test(clause) ? "п. " : ""}${clause})`),
      offered && h("button", { class: "quiet", onclick: () => this.#fill(fills) }, "Подставить"),
    );
  }

  #holder(path) {
    return path.split(".").slice(0, -1).reduce((part, name) => part?.[name], this.editor.read().journal);
  }

  /** Only blanks are filled: nothing typed is replaced. */
  #fill(fills) {
    for (const [path, value] of Object.entries(fills)) {
      const [first, index] = path.split(".");
      if (first === "specimens" && !this.editor.grow(Number(index) + 1)) break;
      const [holder, key] = [this.#holder(path), path.split(".").at(-1)];
      if (isBlank(holder[key])) holder[key] = Array.isArray(value) ? value.map(asText) : asText(value);
    }
    this.editor.redraw();
  }
}
