import { h } from "../dom.js";
import { control, extrasToggle, isBlank, title } from "./controls.js";

const CSS = { text: "form-control form-control-sm", list: "form-select form-select-sm" };

/** The parameters of the series as a whole. */
export function renderParams(panel, inputs, params, onChange) {
  const fields = inputs.map((input) => {
    const classes = [input.extra && isBlank(params[input.key]) && "extra", input.kind === "choice" && "span-2"];
    const field = control(input, params, `params.${input.key}`, onChange, CSS);
    return h("label", { class: classes.filter(Boolean).join(" "), title: input.hint || null }, h("span", {}, title(input)), field);
  });
  panel.classList.add("folded");
  panel.replaceChildren(
    h("div", { class: "panel-head" }, h("h2", {}, "Параметры"), inputs.some((input) => input.extra) && extrasToggle(panel)),
    h("div", { class: "inputs", onkeydown: nextOnEnter }, fields),
  );
}

function nextOnEnter(event) {
  if (event.key !== "Enter") return;
  const fields = [...document.querySelectorAll("#editor [data-where]")].filter((field) => field.offsetParent);
  const next = fields[fields.indexOf(event.target) + 1];
  next?.focus();
  next?.select?.();
}
