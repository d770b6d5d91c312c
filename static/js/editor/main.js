import { dismiss, notify, pageData } from "../dom.js";
import { renderParams } from "./params.js";
import { Preview } from "./preview.js";
import { Readings } from "./readings.js";
import { Saver } from "./saving.js";
import { SpecimenTable } from "./specimens.js";

const spec = pageData("spec");
const saved = pageData("saved");
const root = document.getElementById("editor");
const panel = (id) => document.getElementById(id);
const detailFields = [...panel("details").querySelectorAll("[name]")];

let journal, readings, table;
const preview = new Preview(root, () => ({ journal, readings }));

function onChange() {
  dismiss("submit");
  preview.request();
  saver.changed();
}

function load(typed) {
  journal = structuredClone(typed.journal);
  for (const field of detailFields) field.value = typed.details[field.name] ?? "";
  renderParams(panel("params"), spec.params, journal.params, onChange);
  if (panel("specimens")) {
    const onReshape = () => (readings?.render(), onChange());
    table = new SpecimenTable(panel("specimens"), spec, journal.specimens, { onChange, onReshape });
  }
  if (panel("readings")) {
    readings = new Readings(panel("readings"), spec, journal.specimens, { onChange, grow: (count) => table.grow(count) });
  }
  preview.request();
}

function read() {
  const details = detailFields.map(({ name, value, type }) => [name, value || (type === "date" ? null : "")]);
  return { journal, details: Object.fromEntries(details) };
}

load(saved);
const saver = new Saver(root.dataset, saved, { read, load });

panel("details").addEventListener("input", onChange);
panel("save").addEventListener("click", () => saver.save());

panel("submit").addEventListener("submit", async (event) => {
  event.preventDefault();
  if (!(await saver.save())) return;
  await saver.refresh();
  const state = await saver.follow();
  if (saver.dirty) return;
  const obstacles = state.version === saver.version ? state.obstacles : ["Журнал изменён в другом окне. Обновите страницу."];
  if (obstacles.length) return notify("submit", "warning", `Пока отправить нельзя. ${obstacles.join(" ")}`);
  event.target.seen.value = state.inputs_version;
  event.target.submit();
});

// In the capturing phase: the grid has its own idea of Ctrl+S. Keys are matched by place, whatever the layout.
window.addEventListener(
  "keydown",
  (event) => {
    const digit = event.altKey && event.code.match(/^Digit([1-9])$/)?.[1];
    if ((event.ctrlKey || event.metaKey) && event.code === "KeyS") saver.save();
    else if (digit && readings) readings.open(digit - 1, true);
    else return;
    event.preventDefault();
    event.stopPropagation();
  },
  true,
);

window.addEventListener("beforeunload", (event) => {
  if (saver.dirty && !saver.leaving) event.preventDefault();
});
