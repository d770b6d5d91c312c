import { call } from "./api.js";
import { pageData } from "./dom.js";
import { showRefusal } from "./refusal.js";
import { Sheet } from "./sheet.js";

const LOOKS = { element: { width: 100, align: "left" }, description: { width: 400, align: "left" } };
const container = document.getElementById("sheet");
const grid = pageData("grid");
const sheet = new Sheet(container, { columns: grid.columns.map((column) => ({ ...column, ...LOOKS[column.key] })), rows: grid.rows, minRows: 12, onChange() {} });
let stored = JSON.stringify(grid.rows);

document.getElementById("save").addEventListener("click", async ({ target }) => {
  const rows = sheet.filledRows();
  target.disabled = true;
  const answer = await call("PUT", container.dataset.url, { rows, seen: grid.seen });
  target.disabled = answer.ok;
  showRefusal(sheet, answer, "Не сохранено.");
  if (!answer.ok) return;
  stored = JSON.stringify(rows);
  location.assign(container.dataset.done);
});

window.addEventListener("beforeunload", (event) => JSON.stringify(sheet.filledRows()) !== stored && event.preventDefault());
