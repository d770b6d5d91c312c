import { reason } from "./api.js";
import { clearInvalid, dismiss, notify } from "./dom.js";

const MOST_LISTED = 6;

/** Mark the cells that the server refused, and say why. An error names its row and its column's key. */
export function showRefusal(sheet, answer, heading, actions) {
  clearInvalid(sheet.element);
  dismiss("paste");
  if (answer.ok) return;
  const lines = (answer.data.errors ?? []).map(({ row, column, message }) => {
    const x = sheet.columns.findIndex(({ key }) => key === column);
    sheet.markError(x, row, message);
    return `Строка ${row + 1}, «${sheet.columns[x].label}»: ${message}`;
  });
  const more = lines.length > MOST_LISTED ? [`Остальные ошибки (${lines.length - MOST_LISTED}) отмечены в таблице.`] : [];
  notify("refusal", "danger", [heading, ...(lines.length ? lines.slice(0, MOST_LISTED) : [reason(answer)]), ...more].join("\n"), actions);
}
