import { call, reason } from "./api.js";
import { clearInvalid, dismiss, h, notify, pageData } from "./dom.js";
import { Draft } from "./draft.js";
import { Sheet } from "./sheet.js";

const PREVIEW_MS = 250;
const container = document.getElementById("sheet");
const state = document.getElementById("save-state");
const { url, store } = container.dataset;
const grid = pageData("grid");
const trimmed = (rows) => JSON.stringify(rows.slice(0, rows.findLastIndex((row) => row.some(Boolean)) + 1));
const unsaved = () => (trimmed(sheet.rows()) === trimmed(base) ? null : { base, rows: sheet.filledRows() });
const draft = new Draft(store, { unsaved, save });
let base = draft.found?.base ?? grid.rows;
let timer, asked = 0;

const sheet = new Sheet(container, {
  columns: [
    { label: "Проба", width: 100, align: "left" },
    ...grid.columns.map((column) => ({ ...column, width: column.key.endsWith("excluded") ? 110 : 86 })),
    { ...grid.value, computed: true, width: 90 },
    { label: "Среднее", computed: true, width: 72 },
    { label: "Замечания", computed: true, width: 440, align: "left" },
  ],
  rows: draft.found?.rows ?? grid.rows,
  minRows: 10,
  maxCell: 200,
  vessels: grid.tares,
  onChange: changed,
});
sheet.select(1, 0).then(changed);
draft.announce();

function changed() {
  if (draft.keep()) [state.dataset.state, state.textContent] = ["dirty", "Есть несохранённые изменения"];
  clearTimeout(timer);
  timer = setTimeout(preview, PREVIEW_MS, ++asked);
}

async function preview(number) {
  const answer = await call("POST", url, { rows: sheet.filledRows() });
  if (number !== asked) return;
  const { computed = [], errors = [] } = answer.ok ? answer.data : {};
  clearInvalid(container);
  sheet.showComputed([0, 1, 2].map((column) => computed.map((row) => row[column])));
  errors.forEach(({ row, column, message }) => sheet.markError(column, row, message));
  const lines = errors.slice(0, 6).map(({ row, column, message }) =>
    h("li", {}, h("button", { onclick: () => sheet.select(column, row) }, `Строка ${row + 1}: ${message}`)),
  );
  document.getElementById("errors").replaceChildren(...(answer.ok ? lines : [h("li", {}, reason(answer))]));
}

async function save() {
  const rows = sheet.filledRows();
  const answer = await call("PUT", url, { rows, base });
  if (!answer.ok) {
    [state.dataset.state, state.textContent] = ["failed", "Не сохранено"];
    return notify("save", "danger", `${reason(answer)} Ничего не записано; набранное остаётся в этом окне.`, draft.waysOut(answer));
  }
  base = rows;
  dismiss("save");
  [state.dataset.state, state.textContent] = ["done", `Сохранено проб: ${answer.data.saved}`];
  changed();
}

document.getElementById("save").addEventListener("click", save);
