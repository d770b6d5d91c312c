// What is typed stays in this browser until the server has acknowledged it, and Ctrl+S sends it.
import { dismiss, kept, notify } from "./dom.js";

export class Draft {
  /** `unsaved()` gives what is to be kept, or null when the server has it all. What was kept last time is `found`. */
  constructor(key, { unsaved, save }) {
    Object.assign(this, { key, unsaved, found: kept.read(key) });
    window.addEventListener("beforeunload", (event) => {
      if (!this.closed && unsaved()) event.preventDefault();
    });
    // In the capturing phase: the grid has its own idea of Ctrl+S. The key is matched by place, whatever the layout.
    window.addEventListener(
      "keydown",
      (event) => {
        if (!(event.ctrlKey || event.metaKey) || event.code !== "KeyS") return;
        event.preventDefault();
        event.stopPropagation();
        if (!event.repeat) save();
      },
      true,
    );
  }

  /** Once the page shows what was found. */
  announce() {
    if (!this.found || !this.keep()) return;
    notify("restored", "info", "Восстановлено то, что вы набрали здесь в прошлый раз и не успели сохранить.", {
      Оставить: () => {},
      "Вернуть сохранённое": () => this.discard(),
    });
  }

  /** After each change and each save. Returns whether anything is unsaved. */
  keep() {
    const typed = this.closed ? null : this.unsaved();
    kept.write(this.key, typed);
    if (!typed) dismiss("restored");
    return Boolean(typed);
  }

  /** Before leaving a page whose work is saved or unwanted. */
  close() {
    this.closed = true;
    this.keep();
  }

  discard() {
    this.close();
    location.reload();
  }

  /** The buttons of a notice that a save was refused. */
  waysOut(answer) {
    if (answer.status !== 409) return undefined;
    return { "Взять сохранённое": () => confirm("Отказаться от всех своих несохранённых изменений?") && this.discard() };
  }
}
