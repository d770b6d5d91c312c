// The live result: computed on the server from whatever is typed, and never stored.
import { call, reason } from "../api.js";
import { draw } from "../charts.js";
import { clearInvalid, h, markInvalid, withSubscripts } from "../dom.js";
import { Advice } from "./advice.js";
import { showHandles } from "./handles.js";
import { Picks } from "./picks.js";

const DELAY_MS = 180;
const MOST_LISTED = 6;

export class Preview {
  /** `editor` has read(), the readings on view, and what to do when the journal was changed from here. */
  constructor(root, editor) {
    Object.assign(this, { root, editor });
    this.picks = new Picks(editor);
    this.advice = new Advice(editor);
    this.result = document.getElementById("result");
    this.list = document.getElementById("errors");
    [this.above, this.charts, this.below] = [h("div"), h("div", { class: "charts" }), h("div")];
    this.result.append(this.above, this.charts, this.picks.element, this.below);
    this.asked = 0;
  }

  request() {
    const number = ++this.asked;
    this.result.setAttribute("aria-busy", "true");
    clearTimeout(this.timer);
    this.timer = setTimeout(async () => {
      const answer = await call("POST", this.root.dataset.preview, this.editor.read());
      if (number === this.asked) this.#show(answer.ok ? answer.data : { errors: [{ where: "", place: "Результат не обновлён", message: reason(answer) }] });
    }, DELAY_MS);
  }

  #show({ errors, html, figures, result, columns = [] }) {
    this.result.removeAttribute("aria-busy");
    clearInvalid(this.root);
    for (const error of errors) this.#fields(error).forEach((field) => markInvalid(field, error.message));
    this.editor.readings?.show(errors.map(inReadings).filter(Boolean), columns);
    const items = errors.slice(0, MOST_LISTED).map((error) =>
      h("li", {}, h("button", { onclick: () => this.#goTo(error) }, h("b", {}, `${error.place}: `), withSubscripts(error.message)), this.picks.resetButton(error.where)),
    );
    if (errors.length > MOST_LISTED) items.push(h("li", {}, `И ещё ошибок: ${errors.length - MOST_LISTED}.`));
    this.list.replaceChildren(...items);
    this.result.classList.toggle("stale", errors.length > 0);
    if (errors.length) return;
    // The charts and the picks stay in the page, so that a drag or a typed number is not interrupted.
    const fresh = h("div");
    fresh.innerHTML = html; // rendered and escaped by the server's templates
    const parts = [...fresh.children];
    const at = parts.findIndex((part) => part.matches(".charts"));
    this.above.replaceChildren(...parts.slice(0, at));
    this.below.replaceChildren(...parts.slice(at + 1));
    draw(this.charts, figures, (plot, figure) => showHandles(plot, figure.handles, (pick, value) => this.picks.set(pick, value)));
    this.picks.show(result.picks);
    this.advice.show(result);
  }

  #fields({ where }) {
    return [...this.root.querySelectorAll("[data-where]")].filter((field) => field.dataset.where === where);
  }

  #goTo(error) {
    const [field] = this.#fields(error);
    // A cell of the specimens' table cannot be shown alone: it would stand under another's heading.
    if (field?.closest(".extra")) field.closest(".folded")?.querySelector("[data-extras]").click();
    field?.focus();
    if (inReadings(error)) this.editor.readings.goTo(inReadings(error));
  }
}

function inReadings({ where, message }) {
  const [, specimen, group, key, row] = where.split(".");
  return group === "readings" && key ? { specimen: Number(specimen), key, row: Number(row), message } : null;
}
