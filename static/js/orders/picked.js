// Labels and an order for the samples ticked in a list.
import { picked } from "../picking.js";
import { remember } from "../ticking.js";

const bar = document.getElementById("picked");
bar.querySelector("[data-labels]").addEventListener("submit", ({ target }) => (target.elements.samples.value = [...picked]));
bar.querySelector("[data-order]").addEventListener("click", () => remember(`picked-for-order:${bar.dataset.site}`, [...picked]));
