import { call, reason } from "./api.js";
import { openAssignment } from "./assign.js";

const scope = document.getElementById("scope");
const form = document.getElementById("division");
const known = [...document.querySelectorAll("#elements option")].map((option) => option.value.toLowerCase());

function read(section) {
  const text = (name) => section.querySelector(`[name=${name}]`).value.trim();
  const samples = [...section.querySelectorAll("[name=sample]:checked")].map((box) => Number(box.value));
  return { name: text("name"), description: text("description"), samples };
}

const isAccepted = (section) => section.querySelector("[name=accepted]").checked && read(section).samples.length > 0;
const accepted = () => [...form.querySelectorAll(".group")].filter(isAccepted).map(read);

function fate(section, groups) {
  const name = read(section).name.toLowerCase();
  if (!isAccepted(section)) return "Пробы останутся там, где они сейчас.";
  if (!name) return "Укажите номер ИГЭ.";
  if (known.includes(name)) return "Такой ИГЭ уже есть: пробы добавятся к нему, его описание не изменится.";
  return groups.filter((group) => group.name.toLowerCase() === name).length > 1 ? "Объединится с другой группой с этим номером." : "";
}

function show() {
  const groups = accepted();
  for (const section of form.querySelectorAll(".group")) {
    section.querySelector("[data-fate]").textContent = fate(section, groups);
    section.querySelector("[name=name]").required = isAccepted(section);
    section.querySelector("[data-compare]").disabled = !read(section).samples.length;
  }
  document.getElementById("total").textContent = `Групп: ${groups.length}, проб: ${groups.flatMap((group) => group.samples).length}`;
  document.getElementById("accept").disabled = !groups.length;
}

async function accept(event) {
  event.preventDefault();
  document.getElementById("accept").disabled = true;
  const answer = await call("POST", form.dataset.url, { element: Number(form.dataset.element) || null, groups: accepted() });
  if (answer.ok) return location.assign(form.dataset.done);
  Object.assign(document.getElementById("problem"), { hidden: false, textContent: reason(answer) });
  show();
}

function compare({ target }) {
  if (!target.matches("[data-compare]")) return;
  const { samples, ...naming } = read(target.closest(".group"));
  openAssignment(form.dataset.site, samples, { ...naming, element: target.dataset.compare });
}

scope.addEventListener("change", () => scope.submit());
if (form) {
  form.addEventListener("input", show);
  form.addEventListener("submit", accept);
  form.addEventListener("click", compare);
  // Enter in a field must not accept groups that have not been looked at yet.
  form.addEventListener("keydown", (event) => event.key === "Enter" && event.target.matches("input") && event.preventDefault());
  show();
}
