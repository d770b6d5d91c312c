// Choosing samples without a mouse: by a range of depth or elevation, and of the value.
import { clearInvalid, markInvalid } from "../dom.js";

class Refusal extends Error {
  constructor(input, cause) {
    super(`${input.getAttribute("aria-label")}: ${cause}.`);
    this.input = input;
  }
}

function number(input, missing) {
  const text = input.value.trim().replace(",", ".").replace(/[−–]/, "-");
  if (text && !/^[+-]?(\d+\.?\d*|\.\d+)$/.test(text)) throw new Refusal(input, `«${input.value.trim()}» — не число`);
  return text ? Number(text) : missing;
}

/** A test for a number, with both ends included; null if neither is given. Elevations are often typed from the top. */
function range(form, name) {
  const ends = [number(form.elements[`${name}_from`], -Infinity), number(form.elements[`${name}_to`], Infinity)];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  return ends.some(Number.isFinite) ? (value) => value !== null && value >= low - 1e-9 && value <= high + 1e-9 : null;
}

/** Values are compared as they are shown: rounded half away from zero. */
const shown = (value, step) => Math.sign(value) * Math.round(Number((Math.abs(value) / step).toPrecision(12))) * step;

export function chooseByRanges(form, { places, values, step }, level, choose) {
  const problem = form.querySelector("[role=alert]");
  const say = (text) => Object.assign(problem, { textContent: text, hidden: !text });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    clearInvalid(form);
    try {
      const [atLevel, ofValue, among] = [range(form, "level"), range(form, "value"), form.elements.among.value];
      const valued = ofValue && new Set(values.filter(([, value]) => ofValue(shown(value, step))).map(([id]) => id));
      const found = places
        .filter((place) => among === "all" || among === String(place.element ?? "none"))
        .filter((place) => (!atLevel || atLevel(place[level])) && (!valued || valued.has(place.id)));
      say(found.length ? "" : "В этих пределах проб нет.");
      choose(found.map((place) => place.id));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      say(error.message);
      markInvalid(error.input, error.message);
      error.input.focus();
    }
  });
}
