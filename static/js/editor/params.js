import { h } from "../dom.js";
import { applies, control, extrasToggle, isBlank, title, typedInputs } from "./controls.js";

const CSS = { text: "form-control form-control-sm", list: "form-select form-select-sm" };

/** The parameters of the series as a whole. */
export function renderParams(panel, spec, params, onChange) {
  const inputs = typedInputs(spec.params);
  const fields = inputs.map((input) => {
    const classes = [input.extra && isBlank(params[input.key]) && "extra", ["choice", "text"].includes(input.kind) && "span-2"];
    const field = control(input, params, `params.${input.key}`, () => (hideInapplicable(), onChange()), CSS);
    return h("label", { class: classes.filter(Boolean).join(" "), title: input.hint || null }, h("span", {}, title(input)), field);
  });
  function hideInapplicable() {
    const hidden = (input) => isBlank(params[input.key]) && !applies(input, spec, params);
    inputs.forEach((input, index) => fields[index].classList.toggle("inapplicable", hidden(input)));
  }
  hideInapplicable();
  panel.replaceChildren(
    h("div", { class: "panel-head" }, h("h2", {}, "Параметры"), inputs.some((input) => input.extra) && extrasToggle(panel)),
    h("div", { class: "inputs", onkeydown: nextOnEnter }, fields),
  );
}

function nextOnEnter(event) {
  if (event.key !== "Enter" || event.target.tagName === "BUTTON") return;
  event.preventDefault(); // or the same stroke would press a button that comes next
  const fields = [...document.querySelectorAll("#editor [data-where]")].filter((field) => field.offsetParent);
  const next = fields[fields.indexOf(event.target) + 1];
  next?.focus();
  next?.select?.();
}
