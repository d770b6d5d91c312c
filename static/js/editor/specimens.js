// The table of specimens: a column each, or a row each where they have no readings and are therefore many.
import { h, notify } from "../dom.js";
import { parseClipboard } from "../sheet.js";
import { applies, control, extrasToggle, isBlank, title, typedInputs } from "./controls.js";

const MOVES = { ArrowUp: [0, -1], ArrowDown: [0, 1], Enter: [0, 1], ArrowLeft: [-1, 0], ArrowRight: [1, 0] };

export class SpecimenTable {
  /** `onReshape` is called after a specimen has been added or removed. */
  constructor(panel, spec, { specimens, params }, { onChange, onReshape }) {
    Object.assign(this, { panel, spec, specimens, params, onChange, onReshape, byRows: !spec.readings.length });
    this.render();
  }

  render() {
    const unused = (input) => this.specimens.every(({ params }) => isBlank(params[input.key]));
    const inputs = typedInputs(this.spec.specimen).filter((input) => !unused(input) || applies(input, this.spec, this.params));
    const folded = (input) => input.extra && unused(input) && "extra";
    const inputHead = (input) => h("th", { class: folded(input), title: input.hint || null }, title(input), input.hint && h("small", {}, ` — ${input.hint[0].toLowerCase()}${input.hint.slice(1)}`));
    const specimenHead = (_, index) =>
      h("th", { class: "text-nowrap" }, `№ ${index + 1}`, h("button", { class: "quiet", tabindex: -1, title: "Убрать образец", "aria-label": `Убрать образец ${index + 1}`, onclick: () => this.#remove(index) }, "×"));
    const cell = (input, index) => {
      const field = control(input, this.specimens[index].params, `specimens.${index}.params.${input.key}`, this.onChange);
      for (const part of field.matches(".pair") ? field.children : [field]) part.ariaLabel = `${input.label}, образец ${index + 1}`;
      return h("td", { class: folded(input) }, field);
    };
    const rows = this.byRows
      ? this.specimens.map((_, index) => h("tr", {}, specimenHead(_, index), inputs.map((input) => cell(input, index))))
      : inputs.map((input) => h("tr", {}, inputHead(input), this.specimens.map((_, index) => cell(input, index))));
    const table = h(
      "table",
      { class: `specimens ${this.byRows ? "down" : "across"}`, onkeydown: (event) => this.#key(event), onpaste: (event) => this.#paste(event) },
      h("thead", {}, h("tr", {}, h("th"), this.byRows ? inputs.map(inputHead) : this.specimens.map(specimenHead))),
      h("tbody", {}, rows),
    );
    const add = h("button", { class: "quiet", onclick: () => this.grow(this.specimens.length + 1) }, "Добавить образец");
    this.panel.replaceChildren(
      h("div", { class: "panel-head" }, h("h2", {}, "Образцы"), add, this.spec.specimen.some((input) => input.extra) && extrasToggle(this.panel)),
      h("div", { class: "table-responsive" }, table),
    );
  }

  /** Have at least `count` specimens. Returns whether that many are allowed. */
  grow(count) {
    if (count > this.spec.maxSpecimens) {
      notify("paste", "warning", `В журнале не может быть больше ${this.spec.maxSpecimens} образцов.`);
      return false;
    }
    if (count > this.specimens.length) {
      while (this.specimens.length < count) this.specimens.push({ params: {}, readings: {} });
      this.render();
      this.onReshape();
    }
    return true;
  }

  #remove(index) {
    const { params, readings } = this.specimens[index];
    const empty = [...Object.values(params), ...Object.values(readings)].every(isBlank);
    if (!empty && !confirm(`Убрать образец ${index + 1} вместе с его отсчётами?`)) return;
    this.specimens.splice(index, 1);
    this.render();
    this.onReshape();
  }

  /** The visible fields by row, and where `field` is among them. */
  #locate(field) {
    const shown = (row) => [...row.querySelectorAll("td")].filter((cell) => cell.offsetParent);
    const cells = [...this.panel.querySelectorAll("tbody tr")].map(shown).filter((row) => row.length);
    const y = cells.findIndex((row) => row.includes(field.closest("td")));
    return { grid: cells.map((row) => row.map((cell) => cell.querySelector("[data-where]"))), x: cells[y].indexOf(field.closest("td")), y };
  }

  #key(event) {
    const field = event.target;
    if (!field.dataset.where) return;
    const { grid, x, y } = this.#locate(field);
    if ((event.ctrlKey || event.metaKey) && event.code === "KeyD" && field.tagName !== "BUTTON") {
      event.preventDefault();
      const position = [...field.closest("td").querySelectorAll("[data-where]")].indexOf(field);
      const others = (this.byRows ? grid.slice(y + 1).map((row) => row[x]) : grid[y].slice(x + 1)).map((first) => first.closest("td").querySelectorAll("[data-where]")[position]);
      others.forEach((other) => fill(other, field.type === "checkbox" ? field.checked : field.value));
    }
    const [dx, dy] = MOVES[event.key] ?? [];
    if (dx === undefined || event.shiftKey || (field.tagName === "SELECT" && event.key !== "Enter") || (field.tagName === "BUTTON" && event.key === "Enter")) return;
    const insideText = field.type === "text" && (dx < 0 ? field.selectionStart > 0 : dx > 0 && field.selectionEnd < field.value.length);
    const next = grid[y + dy]?.[x + dx] ?? (event.key === "Enter" ? grid[0][x + 1] : undefined);
    if (next && !insideText) {
      event.preventDefault();
      next.focus();
      next.select?.();
    }
  }

  #paste(event) {
    const rows = parseClipboard(event.clipboardData.getData("text"));
    if (rows.flat().length < 2 || !event.target.dataset.where) return;
    event.preventDefault();
    const { grid, x, y } = this.#locate(event.target);
    // By key, not by place: adding specimens lays the table out afresh, and an emptied input may then be folded away.
    const [first, line] = this.byRows ? [y, grid[y].slice(x)] : [x, grid.slice(y).map((row) => row[x])];
    const bySpecimen = this.byRows ? rows : rows[0].map((_, dx) => rows.map((row) => row[dx]));
    const takesText = (field) => field?.type === "text" && !field.closest(".pair");
    if (!bySpecimen[0].every((_, n) => takesText(line[n]))) {
      notify("paste", "warning", `Ничего не вставлено: значений больше, чем числовых ячеек за курсором. Образцы здесь идут по ${this.byRows ? "строкам" : "столбцам"}.`);
      return;
    }
    if (!this.grow(first + bySpecimen.length)) return;
    bySpecimen.forEach((values, offset) =>
      values.forEach((value, n) => {
        const [{ params }, key] = [this.specimens[first + offset], line[n].dataset.where.split(".").at(-1)];
        if (value) params[key] = value;
        else delete params[key];
      }),
    );
    this.render();
    this.onChange();
    this.panel.querySelector(`[data-where="${event.target.dataset.where}"]`)?.focus();
  }
}

function fill(field, value) {
  field[field.type === "checkbox" ? "checked" : "value"] = value;
  field.dispatchEvent(new Event(field.type === "text" ? "input" : "change"));
}
