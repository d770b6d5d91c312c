import { call } from "./api.js";
import { notify, pageData } from "./dom.js";
import { showRefusal } from "./refusal.js";
import { Sheet } from "./sheet.js";

const container = document.getElementById("sheet");
const grid = pageData("grid");
const sheet = new Sheet(container, { columns: grid.columns.map((column) => ({ ...column, width: 140 })), rows: grid.rows, minRows: 15, maxCell: 200, onChange() {} });
let stored = JSON.stringify(grid.rows);

document.getElementById("save").addEventListener("click", async () => {
  const rows = sheet.filledRows();
  const answer = await call("PUT", container.dataset.url, { rows, seen: grid.seen });
  showRefusal(sheet, answer, "Не сохранено.");
  if (!answer.ok) return;
  [grid.seen, stored] = [answer.data.seen, JSON.stringify(rows)];
  notify("refusal", "success", "Сохранено.");
});

window.addEventListener("beforeunload", (event) => JSON.stringify(sheet.filledRows()) !== stored && event.preventDefault());
