import { notify, pageData } from "./dom.js";
import { replacingGrid } from "./replacing.js";

const grid = pageData("grid");
const options = { columns: grid.columns.map((column) => ({ ...column, width: 140 })), minRows: 15, maxCell: 200 };

replacingGrid(document.getElementById("sheet"), grid, options, () => notify("refusal", "success", "Сохранено."));
