import russian from "../vendor/plotly.js-locales/ru.js";
import { h, pageData, withSubscripts } from "./dom.js";

const CONFIG = {
  locale: "ru",
  displaylogo: false,
  showSendToCloud: false,
  modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
};
const SELECTING = { ...CONFIG, modeBarButtons: [["toImage", "select2d", "lasso2d", "zoom2d", "pan2d", "resetScale2d"]], displayModeBar: true };

Plotly.register(russian);

/** Make these the container's children. Those already in place are not moved, so they keep focus and scroll. */
function arrange(container, children) {
  for (const old of [...container.children].filter((child) => !children.includes(child))) {
    old.querySelectorAll(".plot").forEach(Plotly.purge);
    old.remove();
  }
  children.forEach((child, index) => container.children[index] === child || container.insertBefore(child, container.children[index] ?? null));
}

const child = (container, key) => [...container.children].find((element) => element.dataset.key === key);

/**
 * Draw figures into a container, reusing the plots that are already there. Figures of a section are folded, and drawn
 * when it is opened. `onDrawn(plot, figure)` is called after each.
 */
export function draw(container, figures, onDrawn = () => {}) {
  const plain = figures.filter((figure) => !figure.section);
  const frames = plain.map(({ key }) => child(container, key) ?? h("figure", { "data-key": key }, h("figcaption"), h("div", { class: "plot" })));
  const sections = [...new Set(figures.map((figure) => figure.section).filter(Boolean))].map((title) => {
    const section = child(container, title) ?? h("details", { class: "chart-section", "data-key": title }, h("summary", {}, withSubscripts(title)), h("div", { class: "charts" }));
    const own = figures.filter((figure) => figure.section === title).map((figure) => ({ ...figure, section: "" }));
    section.ontoggle = () => section.open && draw(section.lastChild, own, onDrawn);
    return section;
  });
  arrange(container, [...frames, ...sections]);
  plain.forEach(async (figure, index) => {
    const [caption, plot] = frames[index].children;
    caption.replaceChildren(...withSubscripts(figure.title));
    const config = { ...(figure.selectable ? SELECTING : CONFIG), toImageButtonOptions: { filename: caption.textContent, scale: 3 } };
    await Plotly.react(plot, figure.data, { ...figure.layout, width: plot.clientWidth, uirevision: figure.key }, config);
    onDrawn(plot, figure);
  });
  sections.forEach((section) => section.ontoggle());
}

for (const container of document.querySelectorAll("[data-figures]")) draw(container, pageData(container.dataset.figures));

window.addEventListener("resize", () => {
  for (const plot of document.querySelectorAll(".js-plotly-plot")) if (plot.clientWidth) Plotly.relayout(plot, { width: plot.clientWidth });
});
