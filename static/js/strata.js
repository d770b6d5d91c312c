import { pageData } from "./dom.js";
import { replacingGrid } from "./replacing.js";

const LOOKS = { element: { width: 100, align: "left" }, description: { width: 400, align: "left" } };
const container = document.getElementById("sheet");
const grid = pageData("grid");
const columns = grid.columns.map((column) => ({ ...column, ...LOOKS[column.key] }));

replacingGrid(container, grid, { columns, minRows: 12 }, (draft) => {
  draft.close();
  location.assign(container.dataset.done);
});
