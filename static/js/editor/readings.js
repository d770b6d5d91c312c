// The readings: one grid for each specimen, one of them on view.
import { asText, h, kept, notify, withSubscripts } from "../dom.js";
import { Sheet } from "../sheet.js";
import { applies, isBlank } from "./controls.js";

const isHeading = (row) => row.some((cell) => /\p{L}/u.test(cell)) && !row.some((cell) => /^[-+−]?[\d\s.,]+([eE][-+]?\d+)?$/.test(cell));
const shown = (column, cell) => column.choices?.[cell] ?? asText(cell);

export class Readings {
  /** `grow(count)` asks for at least that many specimens. */
  constructor(panel, spec, { specimens, params }, { onChange, grow }) {
    Object.assign(this, { panel, spec, specimens, params, onChange, grow });
    this.store = `columns:${spec.method}`;
    this.chosen = new Set(kept.read(this.store) ?? spec.readings.filter((column) => !column.extra).map((column) => column.key));
    this.current = 0;
    this.table = "";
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
    const offered = this.spec.readings.filter((column) => applies(column, this.spec, this.params) || this.#used(column));
    const stages = Object.entries({ ...this.spec.tables, "": "Основной журнал" }).filter(([key]) => offered.some(({ table, kind }) => table === key && kind !== "text"));
    if (!stages.some(([key]) => key === this.table)) this.table = stages[0]?.[0];
    this.panel.hidden = !stages.length;
    const available = offered.filter(({ table }) => table === this.table);
    const stageTabs = stages.map(([key, words]) => h("button", { "data-table": key, "aria-current": key === this.table, onclick: () => this.#openTable(key) }, words));
    this.columns = available.filter((column) => column.required || this.chosen.has(column.key) || this.#used(column));
    this.outputs = this.spec.computed.filter(({ table }) => table === this.table);
    this.tabs = this.specimens.map((_, index) => h("button", { title: `Alt+${index + 1}`, onclick: () => this.open(index, true) }, `Образец ${index + 1}`));
    this.pages = this.specimens.map(() => h("div"));
    this.chips = available.filter((column) => !column.required).map((column) => [column, h("input", { type: "checkbox", tabindex: -1, checked: this.columns.includes(column), onchange: (event) => this.#choose(column, event.target.checked) })]);
    this.panel.replaceChildren(
      h("div", { class: "panel-head" }, h("h2", {}, "Измерения"), !this.spec.single && h("div", { class: "tabs" }, this.tabs)),
      stages.length > 1 ? h("div", { class: "tabs stage-tabs" }, stageTabs) : "",
      h("div", { class: "chips" }, "Столбцы:", this.chips.map(([column, box]) => h("label", {}, box, withSubscripts(column.label)))),
      ...this.pages,
      h("p", { class: "note mb-0" }, "Tab — вправо, Enter — к новой строке, Ctrl+V — вставить из Excel, Ctrl+D — повторить, Ctrl+Z — отменить, Esc — выйти. Исключить отсчёт — правой кнопкой."),
    );
    this.#lockChips();
    if (this.specimens.length && stages.length) this.open(Math.min(this.current, this.specimens.length - 1));
  }

  /** A column with anything in it cannot be hidden. */
  #lockChips() {
    for (const [column, box] of this.chips) box.disabled = this.#used(column);
  }

  #openTable(key) {
    this.table = key;
    this.render();
  }

  #exclude(index, rows) {
    const reason = prompt("Причина исключения (будет напечатана в протоколе)")?.trim();
    if (!reason) return;
    const key = this.table ? `${this.table}_excluded` : "excluded";
    const cells = this.specimens[index].readings[key] ?? [];
    const length = Math.max(cells.length, ...rows.map((row) => row + 1));
    this.specimens[index].readings[key] = Array.from({ length }, (_, row) => (rows.includes(row) ? reason.slice(0, this.spec.maxCell) : (cells[row] ?? "")));
    this.render();
    this.onChange();
  }

  #choose(column, shown) {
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
    const length = Math.max(0, ...this.columns.map(({ key }) => specimen.readings[key]?.length ?? 0));
    if (length > this.spec.maxRows) {
      const clear = () => confirm("Очистить отсчёты образца?") && this.#replace([[index, {}]]);
      const words = `Строк: ${length}. Такой длинный журнал хранится и считается целиком, но построчно не показывается. `;
      this.pages[index].append(h("p", { class: "alert alert-info" }, words, h("button", { class: "quiet", onclick: clear }, "Очистить")));
      return;
    }
    const sheet = new Sheet(this.pages[index], {
      columns: [...this.columns, ...this.outputs.map((column) => ({ ...column, computed: true }))].map((column, _, all) => ({
        ...column,
        width: ["text", "choice"].includes(column.kind) && !column.tare ? 130 : all.length > 5 ? 84 : 110,
      })),
      rows: Array.from({ length }, (_, y) => this.columns.map((column) => shown(column, specimen.readings[column.key]?.[y]))),
      rowActions: { "Исключить из расчёта…": (rows) => this.#exclude(index, rows) },
      minRows: this.spec.minRows,
      maxCell: this.spec.maxCell,
      vessels: this.spec.tares,
      onChange: () => {
        this.#put(index, this.#asColumns(sheet.rows(), specimen.readings));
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
    const columns = this.columns.map((column, x) => {
      const { key } = column;
      const cells = rows.map((row, y) => (shown(column, stored[key]?.[y]) === row[x] ? (stored[key]?.[y] ?? "") : (row[x] ?? "")));
      return [key, cells.slice(0, cells.findLastIndex((cell) => !isBlank(cell)) + 1)];
    });
    return Object.fromEntries(columns.filter(([, cells]) => cells.length));
  }

  /** Replace the table on view; the specimen's other tables stay. */
  #put(index, columns) {
    const { readings } = this.specimens[index];
    for (const { key } of this.columns) if (!(key in columns)) delete readings[key];
    Object.assign(readings, columns);
  }

  #replace(tables) {
    for (const [index, columns] of tables) this.#put(index, columns);
    this.render();
    this.onChange();
  }

  #pasted(rows, x, y) {
    // A vessel's number or a choice has letters too: only words that fall on a column of numbers make a heading.
    const numeric = (row) => row.filter((_, dx) => this.columns[(x + dx) % this.columns.length].kind === "number");
    const first = rows.findIndex((row) => !isHeading(numeric(row)) && row.some(Boolean));
    const headings = y === 0 && first > 0 && first <= 3 ? rows.slice(0, first).flat().filter(Boolean) : [];
    if (headings.length) {
      rows = rows.slice(first);
      notify("paste", "info", `Заголовки (${headings.slice(0, 8).join("; ")}) пропущены. Проверьте, что столбцы и единицы совпадают.`);
    }
    const [width, room] = [rows[0]?.length ?? 0, this.columns.length];
    if (!this.spec.single && x === 0 && y === 0 && width > room && width % room === 0) {
      const from = this.current;
      const text = `В буфере столбцов ${width}, по ${room} на образец. Разложить по образцам ${from + 1}–${from + width / room}, заменив их отсчёты?`;
      notify("paste", "info", text, { "Разложить по образцам": () => this.#distribute(rows, from), Отмена: () => {} });
      return null;
    }
    if (rows.length > this.spec.maxRows && x + width <= room) {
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
    const found = this.outputs.map(({ key }) => this.computed[index]?.[key]);
    sheet?.showComputed(found.map((texts) => texts ?? []));
    if (found.some(Boolean)) sheet?.hideComputed(found.map((texts) => !texts));
    for (const { specimen, key, row, message } of this.errors) {
      if (specimen === index) sheet?.markError(this.columns.findIndex((column) => column.key === key), row, message);
    }
  }

  goTo({ specimen, key, row }) {
    this.table = this.spec.readings.find((column) => column.key === key)?.table ?? this.table;
    if (!this.columns.some((column) => column.key === key)) this.#choose({ key }, true);
    this.open(specimen);
    this.sheets.get(specimen)?.select(this.columns.findIndex((column) => column.key === key), row || 0);
  }
}
