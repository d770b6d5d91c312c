// Ticking series for a batch. Only what is on the page can be ticked, so nothing unseen is decided on.
import { clickedRun } from "./ticking.js";

const form = document.getElementById("batch");
const unfold = document.querySelector("[data-unfold]");
const boxes = () => [...document.querySelectorAll("input[name=series]:enabled")];
// A journal without its main results is probably unfinished, so "all" passes it by.
const isWhole = (box) => !("partial" in box.dataset);
let last;
let unfolded = false;
let kept = new Set(); // across a change of filters; a tick names a version, so that of a changed series is dropped

function show() {
  const rows = boxes();
  const count = rows.filter((box) => box.checked).length;
  const every = document.querySelector("[data-tick-page]");
  const all = count > 0 && rows.filter(isWhole).every((box) => box.checked);
  if (every) Object.assign(every, { checked: all, indeterminate: count > 0 && !all });
  form.querySelector("[data-count]").textContent = `Выбрано: ${count}`;
  for (const button of form.querySelectorAll("button")) button.disabled = !count;
  form.querySelector("[data-annexes]")?.toggleAttribute("hidden", form.elements.grouping.value === "each");
}

function showFindings() {
  for (const details of document.querySelectorAll(".remarks-cell details")) details.open = unfolded;
  unfold.textContent = unfolded ? "Свернуть замечания" : "Развернуть замечания";
}

document.addEventListener("click", (event) => {
  const { target } = event;
  if (!target.matches("input[name=series], [data-tick-page]")) return;
  const rows = boxes();
  if (rows.includes(target)) for (const box of clickedRun(rows, event, last)) box.checked = target.checked;
  else for (const box of rows) box.checked = target.checked && isWhole(box);
  last = target;
  show();
});

document.addEventListener("htmx:beforeSwap", () => (kept = new Set(new FormData(form).getAll("series"))));
document.addEventListener("htmx:afterSwap", () => {
  for (const box of boxes()) box.checked = kept.has(box.value);
  showFindings();
  show();
});
unfold.addEventListener("click", () => ((unfolded = !unfolded), showFindings()));
form.addEventListener("change", show);
// A second click would make a second batch, whose page would call everything refused.
form.addEventListener("submit", () => setTimeout(() => form.querySelectorAll("button").forEach((button) => (button.disabled = true))));
window.addEventListener("pageshow", show);
show();
