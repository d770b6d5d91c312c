// Ticked rows. They last through paging and sorting, but not into another question.
import { call, reason } from "../api.js";
import { openAssignment } from "../assign.js";
import { clickedRun, recall, remember, showTicks } from "../ticking.js";

const STORE = "query-ticks";
const byId = (id) => document.getElementById(id);
const boxes = [...document.querySelectorAll("#result tbody .tick input")];
const filters = new URLSearchParams(
  [...new URLSearchParams(location.search)].filter(([name]) =>
    /^(site|element|borehole|depth_from|depth_to|soil|method|condition|status|range)$/.test(name),
  ),
);
filters.sort();

const saved = recall(STORE);
let ticks = new Map(saved?.filters === String(filters) ? saved.ticks : []); // a sample's id, and its site's

function show() {
  const sites = new Set(ticks.values());
  const here = showTicks(boxes, byId("tick-page"), ticks);
  byId("assign").disabled = sites.size !== 1;
  byId("tick-none").hidden = ticks.size === 0;
  const words = [`Отмечено: ${ticks.size}`];
  if (ticks.size > here) words.push(`, из них на других страницах: ${ticks.size - here}`);
  if (sites.size > 1) words.push(". ИГЭ у каждого объекта свои: отметьте пробы одного объекта.");
  byId("ticked").textContent = ticks.size ? words.join("") : "";
  remember(STORE, { filters: String(filters), ticks: [...ticks] });
}

function tick(chosen, on) {
  for (const box of chosen) {
    if (on) ticks.set(Number(box.value), Number(box.dataset.site));
    else ticks.delete(Number(box.value));
  }
  show();
}

function replace(entries) {
  ticks = new Map(entries);
  show();
}

async function tickAll() {
  const answer = await call("GET", `${byId("result").dataset.ids}?${filters}`);
  if (!answer.ok) byId("ticked").textContent = reason(answer);
  else replace(Object.entries(answer.data.sites).flatMap(([site, ids]) => ids.map((id) => [id, Number(site)])));
}

if (boxes.length) {
  let last = null;
  for (const box of boxes) {
    box.addEventListener("click", (event) => {
      tick(clickedRun(boxes, event, last), box.checked);
      last = box;
    });
  }
  byId("tick-page").addEventListener("change", (event) => tick(boxes, event.target.checked));
  byId("tick-all").addEventListener("click", tickAll);
  byId("tick-none").addEventListener("click", () => replace([]));
  byId("assign").addEventListener("click", () => openAssignment(ticks.values().next().value, [...ticks.keys()]));
  document.addEventListener("assigned", () => replace([]));
  addEventListener("pageshow", show); // after the browser has put back its own memory of the boxes
  show();
}
