// Choosing an instrument copies its constants and calibrations into the journal.
import { h, notify } from "../dom.js";

export function renderInstruments(panel, spec, chosen, editor) {
  const again = () => renderInstruments(panel, spec, chosen, editor);
  const list = (label, ...options) => h("select", { class: "form-select form-select-sm", "aria-label": label }, options);
  const instrument = list("Прибор", h("option", { value: "" }, "Выберите из реестра…"), spec.instruments.map(({ id, name }) => h("option", { value: id }, name)));
  const target = list("Для каких образцов");
  const listTargets = () => {
    const { specimens } = editor.read().journal;
    if (target.length === specimens.length + 1) return;
    target.replaceChildren(h("option", { value: "" }, "для всех образцов"), ...specimens.map((_, index) => h("option", { value: index }, `для образца ${index + 1}`)));
  };
  listTargets();
  target.addEventListener("focus", listTargets);
  target.hidden = spec.single || !spec.specimen.some((input) => input.instrument);

  instrument.addEventListener("change", () => {
    const picked = spec.instruments.find(({ id }) => id === Number(instrument.value));
    if (!chosen.includes(picked.id)) chosen.push(picked.id);
    const filled = fill(picked, spec, editor.read(), target.value);
    notify("instrument", "info", filled.length ? `Из карточки прибора подставлено: ${filled.join("; ")}.` : "Прибор указан; размеров и тарировок для этого журнала у него нет.");
    again();
    editor.redraw();
  });

  const items = chosen.map((id, position) => {
    const remove = () => (chosen.splice(position, 1), again(), editor.onChange());
    const button = h("button", { class: "quiet", title: "Подставленные значения останутся в журнале", onclick: remove }, "Убрать");
    return h("li", {}, spec.instruments.find((other) => other.id === id)?.name, " ", button);
  });
  const none = h("span", { class: "note m-0" }, "В реестре нет приборов для этого метода.");
  panel.replaceChildren(h("h2", {}, "Приборы"), ...(spec.instruments.length ? [target, instrument] : [none]), h("ul", {}, items));
}

/** Returns in words what was filled. A calibration made after the test began is not used. */
function fill({ constants, calibrations }, spec, { journal, details }, target) {
  const dated = calibrations.filter(({ made_on }) => !details.started_on || made_on <= details.started_on);
  const specimens = target === "" ? journal.specimens : journal.specimens.slice(target, Number(target) + 1);
  const filled = [];
  for (const [inputs, owners] of [[spec.params, [journal]], [spec.specimen, specimens]]) {
    for (const { key, label, kind } of inputs.filter((input) => input.instrument)) {
      const calibration = dated.findLast((item) => item.key === key);
      const value = calibration?.rows ?? constants[key];
      if (value === undefined) {
        if (kind === "table" && owners.some(({ params }) => params[key])) filled.push(`${label.toLowerCase()} — оставлена прежняя, у этого прибора её нет`);
        continue;
      }
      for (const { params } of owners) params[key] = structuredClone(value);
      filled.push(label.toLowerCase() + (calibration ? ` от ${calibration.made_on.split("-").reverse().join(".")}` : ""));
    }
  }
  return filled;
}
