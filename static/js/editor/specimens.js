// The table of specimens: one column each, one row for each of their parameters.
import { h, notify } from "../dom.js";
import { parseClipboard } from "../sheet.js";
import { applies, control, extrasToggle, isBlank, title, typedInputs } from "./controls.js";

const MOVES = { ArrowUp: [0, -1], ArrowDown: [0, 1], Enter: [0, 1], ArrowLeft: [-1, 0], ArrowRight: [1, 0] };

export class SpecimenTable {
  /** `onReshape` is called after a specimen has been added or removed. */
  constructor(panel, spec, { specimens, params }, { onChange, onReshape }) {
    Object.assign(this, { panel, spec, specimens, params, onChange, onReshape });
    this.render();
  }

  render() {
    const heads = this.specimens.map((_, index) =>
      h("th", {}, `№ ${index + 1}`, h("button", { class: "quiet", tabindex: -1, title: "Убрать образец", "aria-label": `Убрать образец ${index + 1}`, onclick: () => this.#remove(index) }, "×")),
    );
    const rows = typedInputs(this.spec.specimen).map((input) => {
      const unused = this.specimens.every(({ params }) => isBlank(params[input.key]));
      if (unused && !applies(input, this.spec, this.params)) return null;
      const cells = this.specimens.map(({ params }, index) => {
        const field = control(input, params, `specimens.${index}.params.${input.key}`, this.onChange);
        for (const part of field.matches(".pair") ? field.children : [field]) part.ariaLabel = `${input.label}, образец ${index + 1}`;
        return h("td", {}, field);
      });
      return h("tr", { class: input.extra && unused && "extra" }, h("th", {}, title(input), input.hint && h("small", {}, ` — ${input.hint[0].toLowerCase()}${input.hint.slice(1)}`)), cells);
    });
    const table = h(
      "table",
      { class: "specimens", onkeydown: (event) => this.#key(event), onpaste: (event) => this.#paste(event) },
      h("thead", {}, h("tr", {}, h("th"), heads)),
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
    const rows = [...this.panel.querySelectorAll("tbody tr")].filter((row) => row.offsetParent);
    const grid = rows.map((row) => [...row.querySelectorAll("td")].map((cell) => cell.querySelector("[data-where]")));
    const cell = field.closest("td");
    return { grid, x: cell.cellIndex - 1, y: rows.indexOf(cell.parentNode) };
  }

  #key(event) {
    const field = event.target;
    if (!field.dataset.where) return;
    const { grid, x, y } = this.#locate(field);
    if ((event.ctrlKey || event.metaKey) && event.code === "KeyD" && field.tagName !== "BUTTON") {
      event.preventDefault();
      const position = [...field.closest("td").querySelectorAll("[data-where]")].indexOf(field);
      const others = grid[y].slice(x + 1).map((first) => first.closest("td").querySelectorAll("[data-where]")[position]);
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
    const { x, y } = this.#locate(event.target);
    if (!this.grow(x + rows[0].length)) return;
    const { grid } = this.#locate(this.panel.querySelector("[data-where]"));
    if (y + rows.length > grid.length || rows.some((_, dy) => grid[y + dy][x].type !== "text" || grid[y + dy][x].closest(".pair"))) {
      notify("paste", "warning", "Ничего не вставлено: строк в буфере больше, чем числовых строк под курсором. Образцы здесь идут по столбцам.");
      return;
    }
    rows.forEach((row, dy) => row.forEach((value, dx) => fill(grid[y + dy][x + dx], value)));
    grid[y][x].focus();
  }
}

function fill(field, value) {
  field[field.type === "checkbox" ? "checked" : "value"] = value;
  field.dispatchEvent(new Event(field.type === "text" ? "input" : "change"));
}
