// A grid that behaves like a spreadsheet, on jspreadsheet. Every cell is text and stays as it was typed.
import { h, markInvalid, notify, withSubscripts } from "./dom.js";
import { vesselCells } from "./vessels.js";

const SPARE_ROWS = 3;
const ARROWS = { ArrowUp: [0, -1], ArrowDown: [0, 1], ArrowLeft: [-1, 0], ArrowRight: [1, 0] };
const sheets = new WeakMap();

/** Rows of cells from the clipboard, without the empty rows and columns at the end. */
export function parseClipboard(text) {
  const quoted = /(^|\t)"/m.test(text);
  const rows = quoted ? jspreadsheet.helpers.parseCSV(text, "\t") : text.split(/\r\n|\r|\n/).map((line) => line.split("\t"));
  const cells = rows.map((row) => row.map((cell) => String(cell ?? "").trim()));
  while (cells.length && cells.at(-1).every((cell) => !cell)) cells.pop();
  const width = cells.reduce((most, row) => Math.max(most, row.findLastIndex(Boolean) + 1), 0);
  return cells.map((row) => Array.from({ length: width }, (_, x) => row[x] ?? ""));
}

export class Sheet {
  /**
   * columns: {label, symbol, unit, width, align, computed}; the computed ones come last.
   * onPaste(rows, x, y) may return other rows, or null to take the paste over.
   * rowActions: more entries for the menu; each is called with the selected rows.
   */
  constructor(container, { columns, rows, minRows, maxCell = 1000, onChange, onPaste = (pasted) => pasted, rowActions = {}, vessels = [] }) {
    Object.assign(this, { columns, maxCell, onChange, onPaste, rowActions, vessels });
    this.width = columns.filter((column) => !column.computed).length;
    this.host = h("div");
    this.element = h("div", { class: "sheet", tabindex: 0, onfocus: () => this.#focused() }, this.host);
    container.append(this.element);
    const changed = () => this.onChange();
    const height = Math.max(minRows, rows.length + SPARE_ROWS);
    this.ready = new Promise((resolve) =>
      jspreadsheet(this.host, {
        parseFormulas: false,
        autoCasting: false,
        autoIncrement: false,
        allowExport: false,
        about: false,
        contextMenu: (_, x, y) => this.#menu(y),
        onafterchanges: (_, changes) => this.#afterChanges(changes),
        oninsertrow: changed,
        ondeleterow: changed,
        onundo: changed,
        onredo: changed,
        oneditionstart: (_, cell) => queueMicrotask(() => this.#editing(cell)),
        oneditionend: () => this.onChange(),
        onload: (book) => {
          this.#loaded(book.worksheets[0]);
          resolve();
        },
        worksheets: [
          {
            data: Array.from({ length: height }, (_, y) => columns.map((_, x) => rows[y]?.[x] ?? "")),
            columns: columns.map(({ width = 92, align = "right", computed = false }) => ({ type: "text", width, align, readOnly: computed })),
            allowInsertColumn: false,
            allowDeleteColumn: false,
            allowRenameColumn: false,
            allowComments: false,
            columnSorting: false,
            columnDrag: false,
            rowDrag: false,
            rowResize: false,
            secureFormulas: false,
            tableOverflow: true,
            tableHeight: "62vh",
          },
        ],
      }),
    );
    this.initial = rows;
  }

  #loaded(worksheet) {
    this.worksheet = worksheet;
    sheets.set(worksheet, this);
    // jspreadsheet ends editing on any scroll. A cell at the edge scrolls as it opens, and kept only its last character.
    worksheet.content.onscroll = null;
    this.columns.forEach(({ label, symbol = "", unit = "" }, x) => {
      const short = [symbol, unit].filter(Boolean).join(", ");
      worksheet.headers[x].replaceChildren(label, h("b", {}, withSubscripts(short)));
      worksheet.headers[x].title = label;
    });
  }

  /** The typed cells by row, the one still being typed included. */
  rows() {
    if (!this.worksheet) return this.initial;
    const rows = this.worksheet.options.data.map((row) => row.slice(0, this.width).map((cell) => String(cell ?? "")));
    const [cell, , x, y] = this.worksheet.edition ?? [];
    if (cell?.firstChild?.value !== undefined) rows[y][x] = cell.firstChild.value;
    return rows;
  }

  /** The same without the empty rows at the end. */
  filledRows() {
    const rows = this.rows();
    return rows.slice(0, rows.findLastIndex((row) => row.some(Boolean)) + 1);
  }

  #afterChanges(changes) {
    const cells = vesselCells(this.columns, this.vessels, changes, this.rows());
    if (!cells.length) return this.onChange();
    this.worksheet.setValue(cells);
    // One step of undo: a vessel's number must never be left with another vessel's mass.
    const [typed, filled] = this.worksheet.history.slice(-2);
    for (const record of filled.records) {
      const same = typed.records.find(({ x, y }) => Number(x) === Number(record.x) && Number(y) === Number(record.y));
      if (same) same.value = record.value;
      else typed.records.push(record);
    }
    this.worksheet.history.pop();
    this.worksheet.historyIndex--;
  }

  showComputed(columns) {
    this.worksheet?.records.forEach((row, y) =>
      columns.forEach((texts, index) => {
        const { element } = row[this.width + index];
        if (element.textContent !== (texts[y] ?? "")) element.textContent = element.title = texts[y] ?? "";
      }),
    );
  }

  /** Hide the computed columns that this way of testing does not have. */
  hideComputed(hidden) {
    hidden.forEach((hide, index) => {
      const x = this.width + index;
      if (this.worksheet && hide !== (this.worksheet.headers[x].style.display === "none")) this.worksheet[hide ? "hideColumn" : "showColumn"](x);
    });
  }

  markError(x, y, message) {
    const cell = this.worksheet?.records[y]?.[x]?.element;
    if (cell) markInvalid(cell, message);
  }

  async select(x, y) {
    await this.ready;
    const missing = y + 1 - this.worksheet.rows.length;
    if (missing > 0) this.worksheet.insertRow(missing + SPARE_ROWS - 1);
    jspreadsheet.current = this.worksheet;
    this.worksheet.updateSelectionFromCoords(x, y, x, y);
    this.element.focus({ preventScroll: true });
    this.worksheet.records[y][x].element.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  leave() {
    if (this.worksheet?.edition) this.worksheet.closeEditor(this.worksheet.edition[0], true);
    this.worksheet?.resetSelection();
    if (jspreadsheet.current === this.worksheet) jspreadsheet.current = null;
  }

  destroy() {
    this.onChange = () => {};
    this.leave();
    if (this.worksheet) jspreadsheet.destroy(this.host, false);
    this.element.remove();
  }

  #focused() {
    if (jspreadsheet.current !== this.worksheet && this.element.matches(":focus-visible")) this.select(0, 0);
  }

  #editing(cell) {
    cell.firstChild.maxLength = this.maxCell;
    cell.firstChild.addEventListener?.("input", () => this.onChange());
  }

  #menu(y) {
    if (y === null || y === undefined) return false;
    const rows = this.worksheet.getSelectedRows();
    return [
      { title: "Вставить строку выше", onclick: () => this.worksheet.insertRow(1, Number(y), true) },
      { title: "Вставить строку ниже", onclick: () => this.worksheet.insertRow(1, Number(y)) },
      { title: "Удалить выбранные строки", onclick: () => this.worksheet.deleteRow(Math.min(...rows), rows.length) },
      ...Object.entries(this.rowActions).map(([title, action]) => ({ title, onclick: () => action(rows.map(Number)) })),
    ];
  }

  /** The corners of the selection: left, top, right, bottom. */
  #selection() {
    const [x1, y1, x2, y2] = this.worksheet.selectedCell.map(Number);
    return [Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)];
  }

  paste(text) {
    const [left, top, right, bottom] = this.#selection();
    let rows = this.onPaste(parseClipboard(text), left, top);
    if (!rows?.length) return;
    if (rows.length === 1 && rows[0].length === 1) {
      rows = Array.from({ length: bottom - top + 1 }, () => Array(Math.max(Math.min(right + 1, this.width) - left, 1)).fill(rows[0][0]));
    }
    if (left + rows[0].length > this.width) {
      const room = Math.max(this.width - left, 0);
      notify("paste", "warning", `Ничего не вставлено: в буфере столбцов ${rows[0].length}, а здесь для ввода их ${room}.`);
      return;
    }
    this.write(rows, left, top);
  }

  write(rows, left, top) {
    const missing = top + rows.length + SPARE_ROWS - this.worksheet.rows.length;
    if (missing > 0) this.worksheet.insertRow(missing);
    this.worksheet.setValue(rows.flatMap((row, y) => row.map((value, x) => ({ x: left + x, y: top + y, value }))));
  }

  /** Excel's habits that jspreadsheet lacks. Returns whether the key was used. */
  key(event) {
    const { worksheet } = this;
    const [x, y, right, bottom] = this.#selection();
    const editing = Boolean(worksheet.edition);
    const move = (toX, toY) => {
      if (editing) worksheet.closeEditor(worksheet.edition[0], true);
      this.select(Math.max(0, Math.min(toX, this.columns.length - 1)), Math.max(0, toY));
      return true;
    };
    if (event.key === "F2") this.amending = true;
    else if (!editing) this.amending = event.key.length !== 1;
    if (event.key === "Escape" && !editing) {
      this.leave();
      return true;
    }
    if ((event.ctrlKey || event.metaKey) && event.code === "KeyD" && !editing) {
      const from = y === bottom ? y - 1 : y;
      const source = this.rows()[from]?.slice(x, right + 1);
      if (source) this.write(Array(bottom - from).fill(source), x, from + 1);
      return true;
    }
    if (event.key === "Tab") {
      this.rowStart ??= x;
      if (event.shiftKey) return x > 0 ? move(x - 1, y) : move(this.width - 1, y - 1);
      return x + 1 < this.width ? move(x + 1, y) : move((this.rowStart = 0), y + 1);
    }
    if (event.key === "Enter" || event.key in ARROWS) {
      const start = this.rowStart ?? x;
      if (event.key === "Enter" || !editing || !this.amending) this.rowStart = null;
      if (event.key === "Enter") return event.shiftKey ? move(x, y - 1) : move(start, y + 1);
      if (editing && !this.amending) return move(x + ARROWS[event.key][0], y + ARROWS[event.key][1]);
    }
    return false;
  }

  clicked() {
    this.rowStart = null;
    this.amending = true;
  }
}

const active = () => (jspreadsheet.current?.selectedCell ? sheets.get(jspreadsheet.current) : undefined);

// jspreadsheet listens on the document, so these run first, in the capturing phase.
function intercept(type, handle) {
  const listener = (event) => {
    if (active() && handle(active(), event)) {
      event.preventDefault();
      event.stopPropagation();
    }
  };
  document.addEventListener(type, listener, true);
}

intercept("keydown", (sheet, event) => sheet.key(event));
intercept("mousedown", (sheet) => sheet.clicked());
intercept("focusin", (sheet, event) => void (sheet.element.contains(event.target) || sheet.leave()));
intercept("paste", (sheet, event) => {
  const text = event.clipboardData.getData("text");
  if (sheet.worksheet.edition) {
    if (!/[\t\n]/.test(text.trim())) return false;
    sheet.worksheet.closeEditor(sheet.worksheet.edition[0], false);
  }
  sheet.paste(text);
  return true;
});

jSuites.setDictionary({ "Are you sure to delete the selected rows?": "Удалить выбранные строки?" });
