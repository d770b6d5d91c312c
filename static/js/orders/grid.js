// The sample-by-method grid of an order. Its ticks travel in one hidden field.
import { h, pageData } from "../dom.js";
import { recall, remember } from "../ticking.js";
import { steer } from "./keys.js";

const ROWS_AT_ONCE = 300;
const { methods, samples, known } = pageData("offered");
const root = document.getElementById("grid");
const part = (name) => root.querySelector(`[data-${name}]`);
const field = document.getElementById("order").elements.ticked;
const stored = JSON.parse(field.value || "{}") ?? {};
const ticked = Object.fromEntries(methods.map(({ name }) => [name, new Set(stored[name])]));
const picked = new Set(recall(root.dataset.picked));
const inUse = methods.filter(({ name }) => ticked[name].size);
const columns = new Set(inUse.length ? inUse : methods.filter((method) => method.usual));
const fold = (text) => text.toLowerCase().replaceAll("ё", "е");
const collator = new Intl.Collator("ru", { numeric: true });
const tests = {
  "": () => true,
  ticked: ({ id }) => methods.some(({ name }) => ticked[name].has(id)),
  new: ({ id }) => !Object.values(known).some((marks) => id in marks),
  picked: ({ id }) => picked.has(id),
};
let spans = new Map(); // each check box, and the samples and methods that it stands for
let limit = ROWS_AT_ONCE;

function box(rows, across, label) {
  const input = h("input", { type: "checkbox", tabindex: -1, "aria-label": label });
  spans.set(input, [rows, across]);
  return input;
}

function set(inputs, on) {
  for (const [rows, across] of inputs.map((input) => spans.get(input))) {
    for (const { name } of across) for (const { id } of rows) ticked[name][on ? "add" : "delete"](id);
  }
  show();
}

function show() {
  for (const [input, [rows, across]] of spans) {
    const count = across.reduce((sum, { name }) => sum + rows.filter(({ id }) => ticked[name].has(id)).length, 0);
    input.checked = count > 0 && count === rows.length * across.length;
    input.indeterminate = count > 0 && !input.checked;
  }
  const used = methods.filter(({ name }) => ticked[name].size);
  const ids = used.flatMap(({ name }) => [...ticked[name]]);
  field.value = JSON.stringify(Object.fromEntries(used.map(({ name }) => [name, [...ticked[name]]])));
  part("total").textContent = `Проб: ${new Set(ids).size}, испытаний: ${ids.length}`;
  methods.forEach((method, index) => {
    const [button, count] = [part("methods").children[index], ticked[method.name].size];
    button.textContent = count ? `${method.title}: ${count}` : method.title;
    button.setAttribute("aria-pressed", columns.has(method));
  });
}

function cells(rows, across, label, marked = false) {
  return across.map((method) => {
    const mark = marked && known[method.name]?.[rows[0].id];
    const input = box(rows, [method], `${label}: ${method.title}`);
    return h("td", { class: mark ? "cell known" : "cell", title: mark }, h("label", {}, input));
  });
}

function sampleRow(sample, across) {
  const number = h("label", {}, box([sample], across, `${sample.number}: вся строка`), sample.number);
  return h(
    "tr",
    {},
    [number, sample.borehole].map((content) => h("td", {}, content)),
    h("td", { class: "num" }, sample.depth),
    h("td", { class: "soil", title: sample.soil }, sample.soil),
    cells([sample], across, sample.number, true),
  );
}

function groupRow(title, rows, across) {
  const label = h("label", {}, box(rows, across, `${title}: вся группа`), `${title} · проб: ${rows.length}`);
  return h("tr", { class: "group" }, h("td", { colspan: 4 }, label), cells(rows, across, title));
}

function grouped(rows) {
  const groups = new Map();
  for (const sample of rows) {
    const title = sample[part("group").value] ?? "";
    if (!groups.has(title)) groups.set(title, []);
    groups.get(title).push(sample);
  }
  return [...groups].sort(([one], [other]) => collator.compare(one, other));
}

function draw() {
  spans = new Map();
  const words = fold(part("search").value).split(/\s+/);
  const across = methods.filter((method) => columns.has(method));
  const found = samples.filter(tests[part("only").value]).filter(({ number, borehole, element, soil }) => {
    const text = fold(`${number} ${borehole} ${element} ${soil}`);
    return words.every((word) => text.includes(word));
  });
  const corner = box(found, across, "Все найденные пробы, все столбцы");
  corner.tabIndex = 0;
  root.querySelector("thead").replaceChildren(
    h(
      "tr",
      {},
      h("th", {}, h("label", {}, corner, "Проба")),
      h("th", {}, "Выработка"),
      h("th", { class: "num" }, "Глубина, м"),
      h("th", {}, "Грунт"),
      across.map((method) =>
        h("th", { class: "cell" }, h("label", {}, method.title, box(found, [method], `${method.title}: весь столбец`))),
      ),
    ),
  );
  let room = limit;
  const lines = grouped(found).flatMap(([title, rows]) => {
    const shown = rows.slice(0, room);
    room -= shown.length;
    return [...(title ? [groupRow(title, rows, across)] : []), ...shown.map((sample) => sampleRow(sample, across))];
  });
  const wide = (content) => h("tr", {}, h("td", { class: "empty", colspan: 4 + across.length }, content));
  if (found.length > limit) {
    const onclick = () => ((limit += ROWS_AT_ONCE), draw());
    const words = `Показать ещё: скрыто проб — ${found.length - limit}`;
    lines.push(wide(h("button", { class: "btn btn-sm btn-outline-secondary", onclick }, words)));
  }
  if (!found.length) lines.push(wide(samples.length ? "Ничего не найдено." : "На объекте ещё нет проб."));
  root.querySelector("tbody").replaceChildren(...lines);
  show();
}

function toggleColumn(method) {
  const count = ticked[method.name].size;
  if (count && !confirm(`Убрать столбец «${method.title}» вместе с отметками (${count})?`)) return;
  ticked[method.name].clear();
  if (!columns.delete(method)) columns.add(method);
  draw();
}

part("methods").append(...methods.map((method) => h("button", { type: "button", onclick: () => toggleColumn(method) })));
if (picked.size) {
  part("only").querySelector("[value=picked]").hidden = false;
  part("only").value = "picked";
  remember(root.dataset.picked, []);
}
root.querySelector(".filters").addEventListener("input", () => ((limit = ROWS_AT_ONCE), draw()));
steer(root.querySelector("table"), set);
draw();
