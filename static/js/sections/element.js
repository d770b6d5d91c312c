// An element's charts share one selection of samples.
import { openAssignment } from "../assign.js";
import { draw } from "../charts.js";
import { h, pageData } from "../dom.js";
import { chooseByRanges } from "./ranges.js";

const samplesOf = (customdata) => [customdata ?? []].flat();

function start(data, bar) {
  const places = new Map(data.places.map((place) => [place.id, place]));
  const plots = [];
  let chosen = new Set();
  let adding = false;
  let painting = false;

  async function choose(ids) {
    chosen = new Set(ids);
    const listed = data.places.filter((place) => chosen.has(place.id));
    bar.hidden = !chosen.size;
    bar.querySelector("summary").textContent = `Выбрано проб: ${chosen.size}`;
    bar.querySelector("ul").replaceChildren(
      ...listed.map((place) => h("li", {}, h("a", { href: place.url }, place.title), ` · ${[place.where, place.soil].filter(Boolean).join(" · ")}`)),
    );
    // Taking the outline away makes Plotly report an empty selection, which is not the user's.
    painting = true;
    await Promise.all(plots.map(paint));
    painting = false;
  }

  async function paint(plot) {
    const marked = (trace) => trace.customdata.flatMap((item, index) => (samplesOf(item).some((id) => chosen.has(id)) ? [index] : []));
    if (plot.layout.selections?.length) await Plotly.relayout(plot, { selections: [] });
    await Plotly.restyle(plot, { selectedpoints: plot.data.map((trace) => (chosen.size && trace.customdata ? marked(trace) : null)) });
  }

  function select(points) {
    const ids = points.flatMap((point) => samplesOf(point.data.customdata?.[point.pointNumber]));
    if (!painting) setTimeout(choose, 0, adding ? [...chosen, ...ids] : ids);
  }

  function wire(plot) {
    plots.push(plot);
    plot.addEventListener("pointerdown", (event) => (adding = event.shiftKey), true);
    plot.on("plotly_selected", (event) => (event?.range || event?.lassoPoints) && select(event.points));
    plot.on("plotly_click", ({ points, event }) => {
      if (points[0].data.type === "bar" || event.shiftKey) return select(points);
      const { url } = places.get(points[0].customdata);
      if (event.ctrlKey || event.metaKey) window.open(url);
      else location.assign(url);
    });
  }

  for (const name of ["own", "soils"]) if (data[name].length) draw(document.getElementById(name), data[name], wire);
  chooseByRanges(document.getElementById("ranges"), data, bar.dataset.level, choose);
  document.getElementById("deselect").addEventListener("click", () => choose([]));
  document.getElementById("assign")?.addEventListener("click", () => openAssignment(Number(bar.dataset.site), [...chosen]));
}

const bar = document.getElementById("selection");
if (bar) start(pageData("chart-data"), bar);
