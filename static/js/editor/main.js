import { dismiss, notify, pageData } from "../dom.js";
import { renderInstruments } from "./instruments.js";
import { renderParams } from "./params.js";
import { renderPhotos } from "./photos.js";
import { Preview } from "./preview.js";
import { Readings } from "./readings.js";
import { Saver } from "./saving.js";
import { SpecimenTable } from "./specimens.js";

const spec = pageData("spec");
const saved = pageData("saved");
const root = document.getElementById("editor");
const panel = (id) => document.getElementById(id);
const detailFields = [...panel("details").querySelectorAll("[name]")];

let journal, instruments, table, shapedBy;
const editor = { read, onChange, redraw, readings: null, grow: (count) => count <= journal.specimens.length || table.grow(count) };
const preview = new Preview(root, editor);

/** The choices that decide which inputs the specimens and their readings have. */
function shape() {
  const keys = [...spec.specimen, ...spec.readings].flatMap((input) => Object.keys(input.only ?? {}));
  return JSON.stringify(keys.map((key) => journal.params[key]));
}

function onChange() {
  dismiss("submit");
  if (shapedBy !== (shapedBy = shape())) {
    table?.render();
    editor.readings?.render();
  }
  preview.request();
  saver.changed();
}

/** After the journal was filled by something other than its own fields. */
function redraw() {
  renderParams(panel("params"), spec, journal.params, onChange);
  table?.render();
  editor.readings?.render();
  onChange();
}

function load(typed) {
  journal = structuredClone(typed.journal);
  instruments = [...typed.details.instruments];
  shapedBy = shape();
  for (const field of detailFields) field.value = typed.details[field.name] ?? "";
  renderParams(panel("params"), spec, journal.params, onChange);
  renderInstruments(panel("instruments"), spec, instruments, editor);
  if (panel("specimens")) {
    const onReshape = () => (editor.readings?.render(), onChange());
    table = new SpecimenTable(panel("specimens"), spec, journal, { onChange, onReshape });
  }
  if (panel("readings")) editor.readings = new Readings(panel("readings"), spec, journal, editor);
  preview.request();
}

function read() {
  const details = detailFields.map(({ name, value, type }) => [name, value || (type === "date" ? null : "")]);
  return { journal, details: { ...Object.fromEntries(details), instruments } };
}

load(saved);
const saver = new Saver(root.dataset, saved, { read, load });
renderPhotos(panel("photos"), root.dataset.photos, saved.photos, () => preview.request());

panel("details").addEventListener("input", onChange);
panel("save").addEventListener("click", () => saver.save());

panel("submit").addEventListener("submit", async (event) => {
  event.preventDefault();
  if (!(await saver.save())) return;
  await saver.refresh();
  const state = await saver.follow();
  if (saver.dirty) return notify("submit", "warning", "Журнал изменён во время отправки. Проверьте его и отправьте ещё раз.");
  const obstacles = state.version === saver.version ? state.obstacles : ["Журнал изменён в другом окне. Обновите страницу."];
  if (obstacles.length) return notify("submit", "warning", `Пока отправить нельзя. ${obstacles.join(" ")}`);
  event.target.seen.value = state.inputs_version;
  event.target.submit();
});

// In the capturing phase, before the grid. Keys are matched by place, whatever the layout.
window.addEventListener(
  "keydown",
  (event) => {
    const digit = event.altKey && event.code.match(/^Digit([1-9])$/)?.[1];
    if (!digit || !editor.readings) return;
    editor.readings.open(digit - 1, true);
    event.preventDefault();
    event.stopPropagation();
  },
  true,
);
