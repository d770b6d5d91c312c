// The plan and the list choose boreholes together, and remember the order of the choice.
import { draw } from "../charts.js";
import { pageData } from "../dom.js";

function start(form, { plan, chosen }) {
  const boxes = new Map([...form.querySelectorAll("[type=checkbox]")].map((box) => [Number(box.value), box]));
  let order = chosen;
  let plot;

  function show(ids) {
    order = [...new Set(ids)];
    for (const [id, box] of boxes) box.checked = order.includes(id);
    const names = order.map((id) => boxes.get(id).parentElement.textContent.trim());
    document.getElementById("order").textContent = names.length ? `Порядок: ${names.join(" → ")}` : "";
    if (!plot) return;
    const { x, y, customdata, marker } = plot.data[1];
    const route = order.map((id) => customdata.indexOf(id)).filter((index) => index >= 0);
    Plotly.restyle(plot, { x: [route.map((index) => x[index])], y: [route.map((index) => y[index])] }, 0);
    Plotly.restyle(plot, { "marker.color": [customdata.map((id) => (order.includes(id) ? marker.line.color : "#fff"))], selectedpoints: null }, 1);
  }

  const toggle = (id) => show(order.includes(id) ? order.filter((other) => other !== id) : [...order, id]);

  show(order);
  form.addEventListener("change", ({ target }) => target.type === "checkbox" && toggle(Number(target.value)));
  form.addEventListener("formdata", ({ formData }) => {
    formData.delete("hole");
    for (const id of order.length ? order : [""]) formData.append("hole", id);
  });
  document.getElementById("clear").addEventListener("click", () => show([]));
  document.getElementById("print").addEventListener("click", () => window.print());
  if (!plan) return;
  draw(document.getElementById("plan"), [plan], (drawn) => {
    plot = drawn;
    plot.on("plotly_click", ({ points }) => toggle(points[0].customdata));
    plot.on("plotly_selected", (event) => {
      if (!event?.points.length) return;
      const ids = event.points.map((point) => point.customdata).filter(Boolean);
      setTimeout(() => Plotly.relayout(plot, { selections: [] }).then(() => show([...order, ...ids])));
    });
  });
}

const form = document.getElementById("holes");
if (form) start(form, pageData("section-data"));
