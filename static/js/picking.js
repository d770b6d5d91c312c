// Check boxes in a table of samples. The choice outlives filters, sorting and pages, as long as the tab is open.
import { call, reason } from "./api.js";
import { openAssignment } from "./assign.js";
import { clickedRun, recall, remember, showTicks } from "./ticking.js";

const bar = document.getElementById("picked");
const { site, store, found, borehole } = bar.dataset;
export const picked = new Set(recall(store));
const boxes = () => [...document.querySelectorAll("[data-pick]")];
let last;

function show() {
  const here = showTicks(boxes(), document.querySelector("[data-pick-page]"), picked);
  bar.hidden = !picked.size;
  const elsewhere = picked.size > here ? `, из них не на этой странице: ${picked.size - here}` : "";
  bar.querySelector("[data-count]").textContent = `Выбрано проб: ${picked.size}${elsewhere}`;
  remember(store, [...picked]);
}

function choose(ids) {
  picked.clear();
  for (const id of ids) picked.add(id);
  show();
}

async function chooseFound() {
  const query = new URLSearchParams(new FormData(document.querySelector(".listing .filters")));
  if (borehole) query.set("borehole", borehole);
  const answer = await call("GET", `${found}?${query}`);
  if (answer.ok) choose(answer.data.samples);
  else bar.querySelector("[data-count]").textContent = reason(answer);
}

document.addEventListener("click", (event) => {
  const { target } = event;
  if (!target.matches("[data-pick], [data-pick-page]")) return;
  const rows = boxes();
  const range = rows.includes(target) ? clickedRun(rows, event, last) : rows;
  for (const box of range) picked[target.checked ? "add" : "delete"](Number(box.value));
  last = target;
  show();
});

const actions = { assign: () => openAssignment(site, picked), all: chooseFound, clear: () => choose([]) };
bar.addEventListener("click", ({ target }) => actions[target.dataset.action]?.());
document.addEventListener("assigned", () => choose([]));
document.addEventListener("htmx:afterSettle", show);
window.addEventListener("pageshow", show);
show();
