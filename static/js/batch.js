import { call, reason } from "./api.js";
import { clearInvalid, dismiss, kept, notify, pageData } from "./dom.js";
import { Sheet } from "./sheet.js";

const WIDTHS = { number: 130, description: 330, element: 80, depth: 100 };
const container = document.getElementById("batch");
const button = document.getElementById("add");
const columns = pageData("columns");
const keys = columns.map(([key]) => key);

const sheet = new Sheet(container, {
  columns: columns.map(([key, label]) => ({ label, width: WIDTHS[key] ?? 130, align: "left" })),
  rows: kept.read(container.dataset.store) ?? [],
  minRows: 15,
  onChange: () => kept.write(container.dataset.store, typedRows()),
});
sheet.select(0, 0);

function typedRows() {
  const rows = sheet.rows();
  return rows.slice(0, rows.findLastIndex((row) => row.some(Boolean)) + 1);
}

button.addEventListener("click", async () => {
  button.disabled = true;
  const rows = typedRows().map((row) => Object.fromEntries(keys.map((key, x) => [key, row[x]])));
  const answer = await call("POST", container.dataset.url, { rows });
  if (answer.ok) {
    kept.write(container.dataset.store, null);
    location.assign(container.dataset.done);
    return;
  }
  button.disabled = false;
  clearInvalid(container);
  dismiss("paste");
  const errors = answer.data.errors ?? [];
  const lines = errors.map(({ row, column, message }) => {
    sheet.markError(keys.indexOf(column), row, message);
    return `Строка ${row + 1}, «${columns[keys.indexOf(column)][1]}»: ${message}`;
  });
  const more = lines.length > 6 ? [`Остальные ошибки (${lines.length - 6}) отмечены в таблице.`] : [];
  notify("batch", "danger", ["Пробы не добавлены.", ...(lines.length ? lines.slice(0, 6) : [reason(answer)]), ...more].join("\n"));
});
