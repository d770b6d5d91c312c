// What a reassignment does to each element, as the server has worded it.
import { h, withSubscripts } from "./dom.js";

const cell = (content, css = "") => h("td", { class: `num ${css}` }, content);

function figures(side, css = "") {
  const flag = side?.heterogeneous ? { class: "flag", title: "Больше допустимого: элемент неоднороден" } : {};
  return [
    cell([side?.shown.n ?? "—", side?.outliers ? h("span", { class: "text-secondary" }, ` (+${side.outliers})`) : null], "first"),
    cell(side?.shown.normative ?? "—"),
    cell(h("span", flag, side?.shown.variation ?? "—"), css),
  ];
}

function trend({ before, after }) {
  if (before?.variation == null || after?.variation == null || before.shown.variation === after.shown.variation) return "";
  return after.variation < before.variation ? "falls" : "rises";
}

function table(rows) {
  const heads = () => [h("th", { class: "num first" }, "n"), h("th", { class: "num" }, withSubscripts("X_{n}")), h("th", { class: "num" }, "V")];
  const lines = rows.map((row, index) => [
    row.caption !== rows[index - 1]?.caption && h("tr", { class: "conditions" }, h("td", { colspan: 7 }, row.caption)),
    h("tr", { "data-key": row.key }, h("td", {}, withSubscripts(row.title)), figures(row.before), figures(row.after, trend(row))),
  ]);
  return h(
    "table",
    { class: "table" },
    h(
      "thead",
      {},
      h("tr", {}, h("th", { rowspan: 2 }, "Характеристика"), ["Сейчас", "Станет"].map((text) => h("th", { class: "first text-center", colspan: 3 }, text))),
      h("tr", {}, heads(), heads()),
    ),
    h("tbody", {}, lines),
  );
}

function comparison({ title, verdict, rows }) {
  const lines = rows.map((row) => h("li", {}, h("b", {}, withSubscripts(row.title)), ": ", withSubscripts(row.text)));
  return h("details", { class: "verdict" }, h("summary", {}, `${title}: `, h("b", {}, withSubscripts(verdict))), h("ul", {}, lines));
}

function element({ title, samples_before, samples_after, rows, comparisons }) {
  return h(
    "section",
    {},
    h("h3", {}, title, h("span", { class: "note" }, `проб: ${samples_before} → ${samples_after}`)),
    comparisons.map(comparison),
    rows.length ? h("div", { class: "table-responsive" }, table(rows)) : h("p", { class: "note" }, "Учитываемых результатов нет."),
  );
}

export function effects({ notes, elements }) {
  const legend = "n — число определений; в скобках — исключённые статистической проверкой. Жёлтым отмечен V больше допустимого.";
  return [
    h("ul", { class: "findings" }, notes.map((note) => h("li", {}, note))),
    ...elements.map(element),
    ...(elements.some(({ rows }) => rows.length) ? [h("p", { class: "note" }, legend)] : []),
  ];
}
