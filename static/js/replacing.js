// A grid that is saved whole, over the revision that the user saw.
import { call } from "./api.js";
import { dismiss } from "./dom.js";
import { Draft } from "./draft.js";
import { showRefusal } from "./refusal.js";
import { Sheet } from "./sheet.js";

/** `grid` is {rows, seen}, `options` are the sheet's, and `onSaved(draft)` follows each save. */
export function replacingGrid(container, grid, options, onSaved) {
  const button = document.getElementById("save");
  const unsaved = () => (JSON.stringify(sheet.filledRows()) === stored ? null : { rows: sheet.filledRows(), seen });
  const draft = new Draft(container.dataset.store, { unsaved, save: () => button.click() });
  let stored = JSON.stringify(grid.rows);
  const start = draft.found && JSON.stringify(draft.found.rows) !== stored ? draft.found : grid;
  let seen = start.seen;
  const sheet = new Sheet(container, { ...options, rows: start.rows, onChange: () => draft.keep() });
  draft.announce();

  button.addEventListener("click", async () => {
    const rows = sheet.filledRows();
    button.disabled = true;
    dismiss("refusal");
    const answer = await call("PUT", container.dataset.url, { rows, seen });
    showRefusal(sheet, answer, "Не сохранено.", draft.waysOut(answer));
    if (answer.ok) {
      [stored, seen] = [JSON.stringify(rows), answer.data.seen];
      draft.keep();
      onSaved(draft);
    }
    button.disabled = Boolean(draft.closed);
  });
}
