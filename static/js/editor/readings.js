// The readings: one grid for each specimen, one of them on view.
import { h, kept, notify, withSubscripts } from "../dom.js";
import { Sheet } from "../sheet.js";
import { asText, isBlank } from "./controls.js";

// The grid builds every cell at once. A longer log is kept and computed, but not shown row by row.
const MOST_ROWS_SHOWN = 3000;
const isHeading = (row) => row.some((cell) => /\p{L}/u.test(cell)) && !row.some((cell) => /^[-+−]?[\d\s.,]+([eE][-+]?\d+)?$/.test(cell));
const lengthOf = (readings) => Math.max(0, ...Object.values(readings).map((cells) => cells.length));

export class Readings {
  /** `grow(count)` asks for at least that many specimens. */
  constructor(panel, spec, specimens, { onChange, grow }) {
    Object.assign(this, { panel, spec, specimens, onChange, grow });
    this.store = `columns:${spec.method}`;
    this.chosen = new Set(kept.read(this.store) ?? spec.readings.filter((column) => !column.extra).map((column) => column.key));
    this.current = 0;
    this.sheets = new Map();
    this.errors = [];
    this.computed = [];
    this.render();
  }

  #used(column) {
    return this.specimens.some(({ readings }) => !isBlank(readings[column.key]));
  }

  render() {
    for (const sheet of this.sheets.values()) sheet.destroy();
    this.sheets.clear();
    this.columns = this.spec.readings.filter((column) => column.required || this.chosen.has(column.key) || this.#used(column));
    this.tabs = this.specimens.map((_, index) => h("button", { title: `Alt+${index + 1}`, onclick: () => this.open(index, true) }, `Образец ${index + 1}`));
    this.pages = this.specimens.map(() => h("div"));
    this.chips = this.spec.readings.filter((column) => !column.required).map((column) => [column, h("input", { type: "checkbox", tabindex: -1, checked: this.columns.includes(column), onchange: (event) => this.#choose(column, event.target.checked) })]);
    this.panel.replaceChildren(
      h("div", { class: "panel-head" }, h("h2", {}, "Отсчёты"), h("div", { class: "tabs" }, this.tabs)),
      h("div", { class: "chips" }, "Столбцы:", this.chips.map(([column, box]) => h("label", {}, box, withSubscripts(column.label)))),
      ...this.pages,
      h("p", { class: "note mb-0" }, "Tab — вправо, Enter — к новой строке, Ctrl+V — вставить из Excel, Ctrl+D — повторить, Ctrl+Z — отменить, Esc — выйти из таблицы."),
    );
    this.#lockChips();
    if (this.specimens.length) this.open(Math.min(this.current, this.specimens.length - 1));
  }

  /** A column with anything in it cannot be hidden. */
  #lockChips() {
    for (const [column, box] of this.chips) box.disabled = this.#used(column);
  }

  #choose(column, shown) {
    this.chosen = new Set(this.columns.map(({ key }) => key));
    this.chosen[shown ? "add" : "delete"](column.key);
    kept.write(this.store, [...this.chosen]);
    this.render();
  }

  open(index, focus = false) {
    if (!this.specimens[index]) return;
    this.sheets.get(this.current)?.leave();
    this.current = index;
    this.pages.forEach((page, other) => (page.hidden = other !== index));
    this.tabs.forEach((tab, other) => tab.toggleAttribute("aria-current", other === index));
    if (!this.pages[index].firstChild) this.#build(index);
    if (focus) this.sheets.get(index)?.select(0, 0);
  }

  #build(index) {
    const specimen = this.specimens[index];
    const length = lengthOf(specimen.readings);
    if (length > MOST_ROWS_SHOWN) {
      const clear = () => confirm("Очистить отсчёты образца?") && this.#replace([[index, {}]]);
      const words = `Строк: ${length}. Такой длинный журнал хранится и считается целиком, но построчно не показывается. `;
      this.pages[index].append(h("p", { class: "alert alert-info" }, words, h("button", { class: "quiet", onclick: clear }, "Очистить")));
      return;
    }
    const sheet = new Sheet(this.pages[index], {
      columns: [...this.columns, ...this.spec.computed.map((column) => ({ ...column, computed: true }))].map((column, _, all) => ({ ...column, width: all.length > 6 ? 76 : 110 })),
      rows: Array.from({ length }, (_, y) => this.columns.map(({ key }) => asText(specimen.readings[key]?.[y]))),
      minRows: 18,
      maxCell: this.spec.maxCell,
      onChange: () => {
        specimen.readings = this.#asColumns(sheet.rows(), specimen.readings);
        this.#lockChips();
        this.onChange();
      },
      onPaste: (rows, x, y) => this.#pasted(rows, x, y),
    });
    this.sheets.set(index, sheet);
    sheet.ready.then(() => this.#decorate(index));
  }

  /** A cell that was not touched keeps its stored form. */
  #asColumns(rows, stored = {}) {
    const columns = this.columns.map(({ key }, x) => {
      const cells = rows.map((row, y) => (asText(stored[key]?.[y]) === row[x] ? (stored[key]?.[y] ?? "") : (row[x] ?? "")));
      return [key, cells.slice(0, cells.findLastIndex((cell) => !isBlank(cell)) + 1)];
    });
    return Object.fromEntries(columns.filter(([, cells]) => cells.length));
  }

  #replace(tables) {
    for (const [index, readings] of tables) this.specimens[index].readings = readings;
    this.render();
    this.onChange();
  }

  #pasted(rows, x, y) {
    const first = rows.findIndex((row) => !isHeading(row) && row.some(Boolean));
    const headings = y === 0 && first > 0 && first <= 3 ? rows.slice(0, first).flat().filter(Boolean) : [];
    if (headings.length) {
      rows = rows.slice(first);
      notify("paste", "info", `Заголовки (${headings.slice(0, 8).join("; ")}) пропущены. Проверьте, что столбцы и единицы совпадают.`);
    }
    const [width, room] = [rows[0]?.length ?? 0, this.columns.length];
    if (x === 0 && y === 0 && width > room && width % room === 0) {
      const from = this.current;
      const text = `В буфере столбцов ${width}, по ${room} на образец. Разложить по образцам ${from + 1}–${from + width / room}, заменив их отсчёты?`;
      notify("paste", "info", text, { "Разложить по образцам": () => this.#distribute(rows, from), Отмена: () => {} });
      return null;
    }
    if (rows.length > MOST_ROWS_SHOWN && x + width <= room) {
      const merged = this.sheets.get(this.current).rows();
      rows.forEach((row, dy) => row.forEach((cell, dx) => ((merged[y + dy] ??= [])[x + dx] = cell)));
      this.#replace([[this.current, this.#asColumns(merged)]]);
      return null;
    }
    return rows;
  }

  #distribute(rows, from) {
    const room = this.columns.length;
    const blocks = Array.from({ length: rows[0].length / room }, (_, n) => rows.map((row) => row.slice(n * room, (n + 1) * room)));
    if (this.grow(from + blocks.length)) this.#replace(blocks.map((block, n) => [from + n, this.#asColumns(block)]));
  }

  /** errors: {specimen, key, row, message}; computed: for each specimen, texts by column. */
  show(errors, computed) {
    Object.assign(this, { errors, computed });
    this.tabs.forEach((tab, index) => tab.classList.toggle("has-errors", errors.some(({ specimen }) => specimen === index)));
    for (const index of this.sheets.keys()) this.#decorate(index);
  }

  #decorate(index) {
    const sheet = this.sheets.get(index);
    sheet?.showComputed(this.spec.computed.map(({ key }) => this.computed[index]?.[key] ?? []));
    for (const { specimen, key, row, message } of this.errors) {
      if (specimen === index) sheet?.markError(this.columns.findIndex((column) => column.key === key), row, message);
    }
  }

  goTo({ specimen, key, row }) {
    if (!this.columns.some((column) => column.key === key)) this.#choose({ key }, true);
    this.open(specimen);
    this.sheets.get(specimen)?.select(this.columns.findIndex((column) => column.key === key), row || 0);
  }
}
