// One input of a method, as the server declares it, bound to a key of an object.
import { asText, h, withSubscripts } from "../dom.js";

export const isBlank = (value) => (Array.isArray(value) ? value.every(isBlank) : [undefined, null, "", false].includes(value));

export const title = (input) => withSubscripts(`${input.label} ${input.symbol}`.trim() + (input.unit ? `, ${input.unit}` : ""));

/** `where` is the input's path in the journal; `css` holds the classes for a text field and for a list. */
export function control(input, values, where, onChange, css = {}) {
  const set = (value) => {
    if (isBlank(value)) delete values[input.key];
    else values[input.key] = value;
    onChange();
  };
  const value = values[input.key];
  const inherited = input.from_sample && `${input.from_sample} (из пробы)`;
  const text = (shown, placeholder, oninput) =>
    h("input", { class: css.text, inputmode: input.kind === "text" ? null : "decimal", autocomplete: "off", maxlength: 200, "data-where": where, value: asText(shown), placeholder, oninput });

  if (input.kind === "table") return tableControl(input, values, where, set, css);
  if (input.kind === "flag") {
    // What the sample is known to be cannot be unticked in one of its tests.
    return h("input", { type: "checkbox", "data-where": where, checked: value === true || Boolean(inherited), disabled: Boolean(inherited), onchange: (event) => set(event.target.checked) });
  }
  if (input.kind === "choice") {
    const choices = { ...(input.default ? {} : { "": inherited ?? "—" }), ...input.choices };
    if (!isBlank(value)) choices[value] ??= asText(value); // a mistake made elsewhere must not pass for the first choice
    const options = Object.entries(choices).map(([key, words]) => h("option", { value: key, selected: key === String(value ?? input.default ?? "") }, words));
    return h("select", { class: css.list, "data-where": where, onchange: (event) => set(event.target.value) }, options);
  }
  if (input.kind === "range") {
    const bounds = [0, 1].map((end) => text(value?.[end], asText(input.default?.[end]), () => set(bounds.map((bound) => bound.value))));
    return h("span", { class: "pair" }, bounds);
  }
  return text(value, inherited || asText(input.default) || (css.text && input.hint) || null, (event) => set(event.target.value));
}

/** A calibration table: a button that opens it as lines of two numbers. */
function tableControl(input, values, where, set, css) {
  const words = () => (values[input.key] ? `строк: ${values[input.key].length}` : "не задана");
  const onclick = () => {
    const area = h("textarea", { class: "form-control mb-2", rows: 12, "aria-label": input.label }, (values[input.key] ?? []).map((row) => row.map(asText).join("\t")).join("\n"));
    const oninput = () => {
      set(area.value.split("\n").filter((line) => line.trim()).map((line) => line.trim().split(/[;\s]+/).slice(0, 9)));
      button.textContent = words();
    };
    const hint = h("p", { class: "note" }, withSubscripts(`В каждой строке два числа: «${input.headings.join("» и «")}».`));
    const form = h("form", { method: "dialog" }, h("h2", {}, title(input)), hint, area, h("button", { class: "btn btn-primary" }, "Готово"));
    const dialog = h("dialog", { class: "table-dialog", oninput, onclose: () => dialog.remove() }, form);
    document.body.append(dialog);
    dialog.showModal();
  };
  const button = h("button", { type: "button", class: css.text ?? "quiet", "data-where": where, onclick }, words());
  return button;
}

/** Whether an input is meant for the choices made in the series' parameters, or taken from the sample. */
export function applies(input, spec, params) {
  const untyped = ({ fact, default: usual }) => fact ?? usual;
  const chosen = (key) => params[key] ?? untyped(spec.params.find((other) => other.key === key));
  return Object.entries(input.only ?? {}).every(([key, choices]) => choices.includes(chosen(key)));
}

export const typedInputs = (inputs) => inputs.filter((input) => input.kind !== "picks");

/** A button that shows and hides a panel's rarely needed inputs. */
export function extrasToggle(panel) {
  const words = () => (panel.classList.contains("folded") ? "Все поля" : "Только основные");
  const onclick = (event) => {
    panel.classList.toggle("folded");
    event.target.textContent = words();
  };
  return h("button", { class: "quiet", "data-extras": true, onclick }, words());
}
