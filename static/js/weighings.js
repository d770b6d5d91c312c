import { call, reason } from "./api.js";
import { clearInvalid, dismiss, h, kept, notify, pageData } from "./dom.js";
import { Sheet } from "./sheet.js";

const PREVIEW_MS = 250;
const container = document.getElementById("sheet");
const state = document.getElementById("save-state");
const { url, store } = container.dataset;
const grid = pageData("grid");
const draft = kept.read(store);
const trimmed = (rows) => JSON.stringify(rows.slice(0, rows.findLastIndex((row) => row.some(Boolean)) + 1));
let base = draft?.base ?? grid.rows;
let timer, asked = 0, leaving = false;

const sheet = new Sheet(container, {
  columns: [
    { label: "Проба", width: 100, align: "left" },
    ...grid.columns.map((column) => ({ ...column, width: column.key.endsWith("excluded") ? 110 : 86 })),
    { ...grid.value, computed: true, width: 90 },
    { label: "Среднее", computed: true, width: 72 },
    { label: "Замечания", computed: true, width: 440, align: "left" },
  ],
  rows: draft?.rows ?? grid.rows,
  minRows: 10,
  maxCell: 200,
  vessels: grid.tares,
  onChange: changed,
});
sheet.select(1, 0).then(changed);

const dirty = () => trimmed(sheet.rows()) !== trimmed(base);

function discard() {
  leaving = true;
  kept.write(store, null);
  location.reload();
}

if (draft) notify("restored", "info", "Восстановлено то, что вы набрали здесь и не успели сохранить.", { Оставить() {}, "Вернуть сохранённое": discard });

function changed() {
  kept.write(store, dirty() ? { base, rows: sheet.filledRows() } : null);
  if (dirty()) [state.dataset.state, state.textContent] = ["dirty", "Есть несохранённые изменения"];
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
    const actions = answer.status === 409 ? { "Взять сохранённое": () => confirm("Отказаться от всех своих несохранённых изменений?") && discard() } : {};
    return notify("save", "danger", `${reason(answer)} Ничего не записано; набранное остаётся в этом окне.`, actions);
  }
  base = rows;
  dismiss("save");
  dismiss("restored");
  [state.dataset.state, state.textContent] = ["done", `Сохранено проб: ${answer.data.saved}`];
  changed();
}

document.getElementById("save").addEventListener("click", save);
window.addEventListener("beforeunload", (event) => dirty() && !leaving && event.preventDefault());
window.addEventListener(
  "keydown",
  (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.code !== "KeyS") return;
    event.preventDefault();
    event.stopPropagation();
    save();
  },
  true,
);
