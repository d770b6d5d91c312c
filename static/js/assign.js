// The dialog that moves samples to an element, and shows what that does to the statistics first.
import { call, reason } from "./api.js";
import { effects } from "./assign-effects.js";
import { h } from "./dom.js";

const TYPING_MS = 300;

function loadStyles() {
  const href = new URL("../css/assign.css", import.meta.url).href;
  if (![...document.styleSheets].some((sheet) => sheet.href === href)) document.head.append(h("link", { rel: "stylesheet", href }));
}

const field = (label, control, css = "") => h("label", { class: css }, h("span", { class: "form-label d-block" }, label), control);

/**
 * Once the samples are moved, the document gets the event "assigned" and the page is reloaded.
 * `offered` may hold the id of the `element` to start with, and a `name` and `description` for a new one.
 */
export async function openAssignment(siteId, sampleIds, offered = {}) {
  if (document.querySelector("dialog.assignment")) return;
  loadStyles();
  const url = `/ui/sites/${siteId}/assignment/`;
  const samples = [...new Set([...sampleIds].map(Number))];
  const target = h("select", { class: "form-select", disabled: true, onchange: () => changed(0) });
  const name = h("input", { class: "form-control", maxlength: 40, disabled: true, oninput: () => changed(TYPING_MS) });
  const description = h("input", { class: "form-control", maxlength: 1000, disabled: true });
  const fresh = [field("Номер нового ИГЭ", name), field("Описание", description)];
  const problem = h("div", { class: "alert alert-danger", role: "alert", hidden: true });
  const result = h("div", { class: "effects", "aria-live": "polite" });
  const apply = h("button", { class: "btn btn-primary", disabled: true }, "Применить");
  const cancel = h("button", { class: "btn btn-outline-secondary", type: "button", onclick: () => dialog.close() }, "Отмена");
  const dialog = h(
    "dialog",
    { class: "assignment", "aria-labelledby": "assignment-title", onclose: () => dialog.remove() },
    h(
      "form",
      { onsubmit: submit },
      h("h2", { id: "assignment-title" }, `Отнести к ИГЭ. Выбрано проб: ${samples.length}`),
      h("div", { class: "target" }, field("Куда отнести", target), fresh),
      problem,
      result,
      h("div", { class: "actions" }, apply, cancel),
    ),
  );
  let timer, seen;
  let turn = 0;

  function request() {
    if (target.value === "new") return { samples, to: "new", name: name.value, description: description.value };
    return Number(target.value) ? { samples, to: "element", element: Number(target.value) } : { samples, to: target.value };
  }

  function report(answer) {
    problem.hidden = answer.ok;
    problem.textContent = answer.ok ? "" : reason(answer);
  }

  function changed(delay) {
    for (const label of fresh) label.hidden = target.value !== "new";
    apply.disabled = true;
    result.classList.add("stale");
    clearTimeout(timer);
    timer = setTimeout(preview, delay, ++turn);
  }

  async function preview(asked) {
    const answer = await call("POST", `${url}preview/`, request());
    if (asked !== turn) return;
    report(answer);
    result.replaceChildren(...(answer.ok ? effects(answer.data) : []));
    result.classList.remove("stale");
    seen = answer.data.seen;
    apply.disabled = !answer.ok || !answer.data.changed;
  }

  async function submit(event) {
    event.preventDefault();
    apply.disabled = true;
    const answer = await call("POST", url, { ...request(), seen });
    if (answer.ok) {
      document.dispatchEvent(new Event("assigned"));
      location.reload();
      return;
    }
    if (answer.status === 409) await preview(++turn);
    else apply.disabled = false;
    report(answer);
  }

  document.body.append(dialog);
  dialog.showModal();
  const answer = await call("GET", url);
  report(answer);
  if (!answer.ok) return;
  const option = (value, text) => h("option", { value }, text);
  target.append(
    option("new", "Новый ИГЭ"),
    ...answer.data.elements.map((element) => option(element.id, [element.title, element.description.slice(0, 60)].filter(Boolean).join(" — "))),
    option("stratum", "По слоям выработок"),
    option("none", "Оставить без ИГЭ"),
  );
  target.value = offered.element || "new";
  name.value = offered.name || answer.data.free_name;
  description.value = offered.description ?? "";
  for (const control of [target, name, description]) control.disabled = false;
  target.focus();
  changed(0);
}
