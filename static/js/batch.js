import { call } from "./api.js";
import { kept, pageData } from "./dom.js";
import { showRefusal } from "./refusal.js";
import { Sheet } from "./sheet.js";

const WIDTHS = { number: 130, description: 330, element: 80, depth: 100 };
const container = document.getElementById("batch");
const button = document.getElementById("add");
const columns = pageData("columns");
const keys = columns.map(([key]) => key);

const sheet = new Sheet(container, {
  columns: columns.map(([key, label]) => ({ key, label, width: WIDTHS[key] ?? 130, align: "left" })),
  rows: kept.read(container.dataset.store) ?? [],
  minRows: 15,
  onChange: () => kept.write(container.dataset.store, sheet.filledRows()),
});
sheet.select(0, 0);

button.addEventListener("click", async () => {
  button.disabled = true;
  const rows = sheet.filledRows().map((row) => Object.fromEntries(keys.map((key, x) => [key, row[x]])));
  const answer = await call("POST", container.dataset.url, { rows });
  if (answer.ok) {
    kept.write(container.dataset.store, null);
    location.assign(container.dataset.done);
    return;
  }
  button.disabled = false;
  showRefusal(sheet, answer, "Пробы не добавлены.");
});
