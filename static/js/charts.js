import russian from "../vendor/plotly.js-locales/ru.js";
import { h, pageData, withSubscripts } from "./dom.js";

const CONFIG = {
  locale: "ru",
  displaylogo: false,
  showSendToCloud: false,
  modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
};

Plotly.register(russian);

/** Draw figures into a container, reusing the plots that are already there. */
export function draw(container, figures) {
  const wanted = new Set(figures.map((figure) => figure.key));
  for (const old of [...container.children].filter((child) => !wanted.has(child.dataset.key))) {
    Plotly.purge(old.lastChild);
    old.remove();
  }
  const frames = figures.map(
    (figure) =>
      [...container.children].find((child) => child.dataset.key === figure.key) ??
      h("figure", { "data-key": figure.key }, h("figcaption", {}, withSubscripts(figure.title)), h("div", { class: "plot" })),
  );
  container.append(...frames);
  figures.forEach((figure, index) => {
    const plot = frames[index].lastChild;
    Plotly.react(plot, figure.data, { ...figure.layout, width: plot.clientWidth, uirevision: figure.key }, CONFIG);
  });
}

for (const container of document.querySelectorAll("[data-figures]")) draw(container, pageData(container.dataset.figures));

window.addEventListener("resize", () => {
  for (const plot of document.querySelectorAll(".plot")) Plotly.relayout(plot, { width: plot.clientWidth });
});
