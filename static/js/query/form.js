// The filters. Submitting them goes to a new address, which is all that the page remembers.
import { pageData } from "../dom.js";

const form = document.getElementById("query");
const ranges = document.getElementById("ranges");
const pickers = [...form.querySelectorAll(".picker")];
const checked = (root) => [...root.querySelectorAll("input:checked")];
const folded = (text) => text.toLowerCase().replaceAll("ё", "е");

function refresh() {
  const sites = checked(form.querySelector("[data-picker=site]")).map((box) => box.value);
  for (const picker of pickers) {
    const sought = folded(picker.querySelector("[type=search]").value.trim());
    for (const label of picker.querySelectorAll("label")) {
      const foreign = Boolean(label.dataset.site) && sites.length > 0 && !sites.includes(label.dataset.site);
      if (foreign) label.control.checked = false;
      label.hidden = foreign || !folded(label.textContent).includes(sought);
    }
    const names = checked(picker).map((box) => box.parentElement.textContent);
    const summary = picker.querySelector("summary");
    const none = picker.dataset.picker === "column" ? "только номер" : "все";
    summary.textContent = names.length > 1 ? `выбрано: ${names.length}` : (names[0] ?? none);
    summary.title = names.join("\n");
    summary.classList.toggle("chosen", names.length > 0);
  }
}

function keepInView(picker) {
  const list = picker.querySelector("div");
  list.style.left = "0";
  list.style.left = `${Math.min(0, document.documentElement.clientWidth - 8 - list.getBoundingClientRect().right)}px`;
}

function addRange(values = []) {
  const row = document.getElementById("range").content.firstElementChild.cloneNode(true);
  row.querySelectorAll("select, input").forEach((control, index) => (control.value = values[index] ?? ""));
  row.querySelector("button").addEventListener("click", () => row.remove());
  ranges.append(row);
  return row;
}

function address() {
  const params = new URLSearchParams([...new FormData(form)].filter(([, value]) => value.trim()));
  // Until they are touched, the columns follow the methods and ranges.
  if (form.querySelector("[data-picker=column][data-usual]")) params.delete("column");
  else if (!params.has("column")) params.set("column", "number");
  for (const row of ranges.children) {
    const parts = [...row.querySelectorAll("select, input")].map((control) => control.value.trim());
    if (parts[0]) params.append("range", parts.join(":"));
  }
  return `${form.action}?${params}`;
}

for (const picker of pickers) {
  picker.addEventListener("toggle", () => picker.open && keepInView(picker));
  picker.addEventListener("input", (event) => {
    if (event.target.type === "checkbox") delete picker.dataset.usual;
    refresh();
  });
  picker.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    picker.open = false;
    picker.querySelector("summary").focus();
  });
  picker.querySelector("button").addEventListener("click", () => {
    for (const box of checked(picker)) box.checked = false;
    delete picker.dataset.usual;
    refresh();
  });
}
ranges.addEventListener("input", (event) => {
  const row = event.target.closest(".range");
  row.querySelector("select").required = [...row.querySelectorAll("input")].some((input) => input.value.trim());
});
document.getElementById("add-range").addEventListener("click", () => addRange().querySelector("select").focus());
form.addEventListener("submit", (event) => {
  event.preventDefault();
  location.assign(address());
});
for (const values of pageData("asked-ranges")) addRange(values);
refresh();
