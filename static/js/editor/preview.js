// The live result: computed on the server from whatever is typed, and never stored.
import { call, reason } from "../api.js";
import { draw } from "../charts.js";
import { clearInvalid, h, markInvalid, withSubscripts } from "../dom.js";

const DELAY_MS = 180;
const MOST_LISTED = 6;

export class Preview {
  /** `view()` gives the journal and the readings on view. */
  constructor(root, view) {
    Object.assign(this, { root, view });
    this.result = document.getElementById("result");
    this.list = document.getElementById("errors");
    this.charts = h("div", { class: "charts" });
    this.asked = 0;
  }

  request() {
    const number = ++this.asked;
    this.result.setAttribute("aria-busy", "true");
    clearTimeout(this.timer);
    this.timer = setTimeout(async () => {
      const answer = await call("POST", this.root.dataset.preview, { journal: this.view().journal });
      if (number === this.asked) this.#show(answer.ok ? answer.data : { errors: [{ where: "", place: "Результат не обновлён", message: reason(answer) }] });
    }, DELAY_MS);
  }

  #show({ errors, html, figures, columns = [] }) {
    this.result.removeAttribute("aria-busy");
    clearInvalid(this.root);
    for (const error of errors) this.#fields(error).forEach((field) => markInvalid(field, error.message));
    this.view().readings?.show(errors.map(inReadings).filter(Boolean), columns);
    const items = errors.slice(0, MOST_LISTED).map((error) =>
      h("li", {}, h("button", { onclick: () => this.#goTo(error) }, h("b", {}, `${error.place}: `), withSubscripts(error.message))),
    );
    if (errors.length > MOST_LISTED) items.push(h("li", {}, `И ещё ошибок: ${errors.length - MOST_LISTED}.`));
    this.list.replaceChildren(...items);
    this.result.classList.toggle("stale", errors.length > 0);
    if (errors.length) return;
    this.result.innerHTML = html; // rendered and escaped by the server's templates
    this.result.querySelector(".charts").replaceWith(this.charts);
    draw(this.charts, figures);
  }

  #fields({ where }) {
    return [...this.root.querySelectorAll("[data-where]")].filter((field) => field.dataset.where === where);
  }

  #goTo(error) {
    const [field] = this.#fields(error);
    field?.closest(".extra")?.classList.remove("extra");
    field?.focus();
    if (inReadings(error)) this.view().readings.goTo(inReadings(error));
  }
}

function inReadings({ where, message }) {
  const [, specimen, group, key, row] = where.split(".");
  return group === "readings" && key ? { specimen: Number(specimen), key, row: Number(row), message } : null;
}
