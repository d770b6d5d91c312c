// Check boxes in a table of samples. The choice outlives filters, sorting and pages, as long as the tab is open.
import { call, reason } from "./api.js";
import { openAssignment } from "./assign.js";

const bar = document.getElementById("picked");
const { site, store, found, borehole } = bar.dataset;
const picked = new Set(remembered());
const boxes = () => [...document.querySelectorAll("[data-pick]")];
let last;

function remembered() {
  try {
    return JSON.parse(sessionStorage.getItem(store)) ?? [];
  } catch {
    return [];
  }
}

function show() {
  const rows = boxes();
  for (const box of rows) box.checked = picked.has(Number(box.value));
  const here = rows.filter((box) => box.checked).length;
  const page = document.querySelector("[data-pick-page]");
  if (page) Object.assign(page, { checked: here === rows.length, indeterminate: here > 0 && here < rows.length });
  bar.hidden = !picked.size;
  const elsewhere = picked.size > here ? `, из них не на этой странице: ${picked.size - here}` : "";
  bar.querySelector("[data-count]").textContent = `Выбрано проб: ${picked.size}${elsewhere}`;
  try {
    sessionStorage.setItem(store, JSON.stringify([...picked]));
  } catch {
    console.warn("The choice of samples will not outlive this page");
  }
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

document.addEventListener("click", ({ target, shiftKey }) => {
  if (!target.matches("[data-pick], [data-pick-page]")) return;
  const rows = boxes();
  const ends = [rows.indexOf(shiftKey && rows.includes(last) ? last : target), rows.indexOf(target)];
  const range = rows.includes(target) ? rows.slice(Math.min(...ends), Math.max(...ends) + 1) : rows;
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
