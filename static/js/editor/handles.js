// Lines over a chart that move a construction's points, by mouse, finger or arrow keys.
import { h } from "../dom.js";

const KEYS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };
const KEY_STEP_PX = 3;

export function showHandles(plot, handles, onMove) {
  if (!plot.handles) plot.on("plotly_afterplot", () => plot.handles.forEach((handle) => handle.place()));
  const old = plot.handles ?? new Map();
  plot.handles = new Map();
  handles.forEach((pick, rank) => {
    const id = `${pick.specimen}:${pick.key}`;
    const handle = old.get(id) ?? new Handle(plot, onMove);
    old.delete(id);
    plot.handles.set(id, handle);
    handle.update(pick, rank);
  });
  old.forEach((handle) => handle.element.remove());
}

class Handle {
  constructor(plot, onMove) {
    Object.assign(this, { plot, onMove });
    this.element = h("div", {
      role: "slider",
      tabindex: 0,
      onpointerdown: (event) => this.#grab(event),
      onpointermove: (event) => this.element.hasPointerCapture(event.pointerId) && this.#drag(event),
      onkeydown: (event) => this.#key(event),
      onlostpointercapture: () => (this.dragging = false),
    });
    plot.append(this.element);
  }

  update(pick, rank) {
    this.pick = pick;
    // A construction that was not found can still be started by hand, from the middle of its range.
    if (!this.dragging) this.value = pick.value ?? (pick.low + pick.high) / 2;
    const label = (pick.specimen === null ? "" : `Образец ${pick.specimen + 1}: `) + pick.label.replace(/_\{(.*?)\}/g, "$1");
    Object.assign(this.element, { className: `handle along-${pick.axis} ${pick.manual ? "manual" : ""}`, title: label, ariaLabel: label });
    Object.assign(this.element, { ariaValueMin: pick.low, ariaValueMax: pick.high, ariaValueNow: this.value });
    this.element.style.color = pick.colour;
    this.element.style.setProperty("--rank", rank % 8);
    this.place();
  }

  // Plotly has no public way from data to pixels; these members of its axes are what its own dragging uses.
  get #axes() {
    const { xaxis, yaxis } = this.plot._fullLayout;
    return this.pick.axis === "x" ? [xaxis, yaxis] : [yaxis, xaxis];
  }

  get #pixel() {
    const [along] = this.#axes;
    return Math.min(Math.max(along.d2p(this.pick.root ? Math.sqrt(this.value) : this.value) || 0, 0), along._length);
  }

  place() {
    const [along, across] = this.#axes;
    const [at, from, size] = this.pick.axis === "x" ? ["left", "top", "height"] : ["top", "left", "width"];
    Object.assign(this.element.style, { [at]: `${along._offset + this.#pixel}px`, [from]: `${across._offset}px`, [size]: `${across._length}px` });
  }

  #moveTo(pixel) {
    const { root, low, high } = this.pick;
    const at = this.#axes[0].p2d(pixel);
    this.value = Math.min(Math.max(Number((root ? Math.max(at, 0) ** 2 : at).toPrecision(4)), low), high);
    this.place();
    this.onMove(this.pick, this.value);
  }

  #pointer(event) {
    return this.pick.axis === "x" ? event.clientX : event.clientY;
  }

  /** A drag counts from where it began: a fresh result may shift the whole chart under the pointer. */
  #grab(event) {
    this.element.setPointerCapture(event.pointerId);
    this.origin = this.#pointer(event) - this.#pixel;
  }

  #drag(event) {
    this.dragging = true;
    this.#moveTo(this.#pointer(event) - this.origin);
  }

  #key(event) {
    if (!(event.key in KEYS)) return;
    event.preventDefault();
    this.#moveTo(this.#pixel + KEY_STEP_PX * KEYS[event.key]);
  }
}
