import { call } from "./api.js";
import { pageData } from "./dom.js";
import { Draft } from "./draft.js";
import { showRefusal } from "./refusal.js";
import { Sheet } from "./sheet.js";

const WIDTHS = { number: 130, description: 330, element: 80, depth: 100 };
const container = document.getElementById("batch");
const button = document.getElementById("add");
const columns = pageData("columns");
const keys = columns.map(([key]) => key);

const unsaved = () => (sheet.filledRows().length ? sheet.filledRows() : null);
const draft = new Draft(container.dataset.store, { unsaved, save: () => button.click() });
const sheet = new Sheet(container, {
  columns: columns.map(([key, label]) => ({ key, label, width: WIDTHS[key] ?? 130, align: "left" })),
  rows: draft.found ?? [],
  minRows: 15,
  onChange: () => draft.keep(),
});
sheet.select(0, 0);
draft.announce();

button.addEventListener("click", async () => {
  button.disabled = true;
  const rows = sheet.filledRows().map((row) => Object.fromEntries(keys.map((key, x) => [key, row[x]])));
  const answer = await call("POST", container.dataset.url, { rows });
  if (answer.ok) {
    draft.close();
    location.assign(container.dataset.done);
    return;
  }
  button.disabled = false;
  showRefusal(sheet, answer, "Пробы не добавлены.");
});
