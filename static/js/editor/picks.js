// The points of the constructions as a list: each can be typed, or given back to the program.
import { asText, h, withSubscripts } from "../dom.js";
import { isBlank } from "./controls.js";

export class Picks {
  constructor(editor) {
    this.editor = editor;
    this.list = h("div");
    this.all = h("button", { class: "quiet", onclick: () => this.#resetAll() }, "Вернуть все построения к автоматическим");
    const hint = h("p", { class: "note" }, "Линии с квадратиками на графиках можно перетаскивать. О ручном выборе будет сказано в протоколе.");
    this.element = h("details", { class: "picks", hidden: true }, h("summary", {}, "Построения"), hint, this.list, this.all);
  }

  #owners() {
    const { journal } = this.editor.read();
    return [journal.params, ...journal.specimens.map(({ params }) => params)];
  }

  /** A blank value makes the pick automatic again. */
  set({ specimen, key }, value) {
    const params = this.#owners()[specimen === null ? 0 : specimen + 1];
    params.picks = { ...params.picks, [key]: value };
    if (isBlank(value)) delete params.picks[key];
    else this.element.open = true;
    if (!Object.keys(params.picks).length) delete params.picks;
    this.editor.onChange();
  }

  #resetAll() {
    for (const params of this.#owners()) delete params.picks;
    this.editor.onChange();
  }

  /** For an error at a pick: while it stands there is no chart to mend it on. */
  resetButton(where) {
    const [, specimen, key] = where.match(/^(?:specimens\.(\d+)\.)?params\.picks(?:\.(.+))?$/) ?? [];
    if (!where.includes("params.picks")) return null;
    const onclick = () => (key ? this.set({ specimen: specimen ? Number(specimen) : null, key }, "") : this.#resetAll());
    return h("button", { class: "quiet", onclick }, "Вернуть автоматическое");
  }

  show(picks) {
    this.all.hidden = !this.#owners().some((params) => params.picks);
    this.element.hidden = !picks.length && this.all.hidden;
    const [rows, active] = [picks.map((pick) => this.#row(pick)), document.activeElement];
    const current = [...this.list.children].find((row) => row.querySelector("input") === active);
    const at = rows.findIndex((row) => row.dataset.pick === current?.dataset.pick);
    if (at >= 0 && active.dataset.typing) {
      // Taking the field out of the page would commit half of a number.
      [...this.list.children].forEach((row) => row === current || row.remove());
      current.before(...rows.slice(0, at));
      current.after(...rows.slice(at + 1));
      return;
    }
    this.list.replaceChildren(...rows);
    rows[at]?.querySelector("input").focus();
  }

  #row(pick) {
    const text = pick.value === null ? "" : asText(Number(pick.value.toPrecision(4)));
    const field = h("input", {
      class: "form-control form-control-sm",
      inputmode: "decimal",
      maxlength: 30,
      value: pick.manual && text,
      placeholder: text || "не найдено",
      oninput: () => (field.dataset.typing = "yes"),
      onchange: () => (delete field.dataset.typing, this.set(pick, field.value)),
    });
    const source = pick.manual
      ? h("button", { class: "quiet source", onclick: (event) => (event.preventDefault(), this.set(pick, "")) }, "Вернуть авто")
      : h("span", { class: "source" }, "автоматически");
    const label = (pick.specimen === null ? "" : `№ ${pick.specimen + 1}. `) + pick.label;
    return h("label", { "data-pick": `${pick.specimen}:${pick.key}` }, h("span", {}, withSubscripts(label)), field, h("span", { class: "unit" }, pick.unit), source);
  }
}
