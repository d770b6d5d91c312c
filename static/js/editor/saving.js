// Saving the journal, by hand and by the clock, and following its computation.
import { call, reason } from "../api.js";
import { dismiss, notify } from "../dom.js";
import { Draft } from "../draft.js";

const AUTOSAVE_MS = 10_000;
const POLL_MS = 300;
const COMPUTATION = {
  queued: "Сохранено, расчёт в очереди…",
  running: "Сохранено, идёт расчёт…",
  done: "Сохранено и рассчитано",
  failed: "Сохранено, но расчёт дал сбой",
};
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export class Saver {
  /** `read()` gives {journal, details}; `load(document)` puts one into the editor. */
  constructor(urls, saved, { read, load }) {
    Object.assign(this, { urls, read, load, state: saved, version: saved.version });
    this.label = document.getElementById("save-state");
    this.stored = JSON.stringify(read());
    this.queue = Promise.resolve();
    const unsaved = () => (this.dirty ? { version: this.version, typed: read() } : null);
    this.draft = new Draft(urls.store, { unsaved, save: () => this.save() });
    this.#restore(this.draft.found);
    this.draft.announce();
    if (!this.dirty) this.follow();
  }

  get dirty() {
    return JSON.stringify(this.read()) !== this.stored;
  }

  #restore(found) {
    if (!found || JSON.stringify(found.typed) === this.stored) return;
    this.version = found.version; // if someone has saved since, the next save is a conflict
    this.load(found.typed);
    this.changed();
  }

  #say(state, words) {
    this.label.dataset.state = state;
    this.label.textContent = words;
  }

  changed() {
    if (!this.draft.keep()) return this.#say(this.state.computation, COMPUTATION[this.state.computation]);
    if (this.label.dataset.state !== "failed") this.#say("dirty", "Есть несохранённые изменения");
    if (!this.conflict) this.timer ??= setTimeout(() => this.save(), AUTOSAVE_MS);
  }

  /** Resolves to whether everything typed before the call is now on the server. */
  save() {
    return (this.queue = this.queue.then(() => this.#save()));
  }

  async #save() {
    clearTimeout(this.timer);
    this.timer = null;
    if (!this.dirty) return true;
    const sent = JSON.stringify(this.read());
    this.#say("saving", "Сохраняется…");
    const answer = await call("PUT", this.urls.journal, { version: this.version, ...JSON.parse(sent) });
    this.conflict = answer.status === 409;
    if (answer.ok) {
      Object.assign(this, { stored: sent, state: answer.data, version: answer.data.version });
      dismiss("save");
      this.follow();
    } else {
      this.#say("failed", "Не сохранено");
      this.#explain(answer);
    }
    this.changed();
    return answer.ok;
  }

  #explain(answer) {
    if (!this.conflict) return notify("save", "danger", `${reason(answer)} Набранное не потеряно: оно остаётся в этом окне.`, {});
    notify("save", "danger", `${answer.data.detail} Ваши изменения не записаны и остаются в этом окне.`, {
      "Посмотреть ту версию": this.urls.page,
      "Взять ту версию": () => (confirm("Отказаться от своих изменений?") ? this.draft.discard() : this.#explain(answer)),
      "Записать мою поверх": () => {
        this.version = answer.data.version;
        this.save();
      },
    });
  }

  /** Show the state of the worker's computation until it ends. Resolves to the last state seen. */
  follow() {
    return (this.following ??= this.#follow().finally(() => (this.following = null)));
  }

  async #follow() {
    for (let wait = POLL_MS; ; wait = Math.min(wait * 1.2, 5000)) {
      if (!this.dirty) this.#say(this.state.computation, COMPUTATION[this.state.computation]);
      if (["done", "failed"].includes(this.state.computation)) return this.state;
      await pause(wait);
      await this.refresh();
    }
  }

  async refresh() {
    const answer = await call("GET", this.urls.state);
    if (answer.ok && answer.data.version >= this.state.version) this.state = answer.data;
  }
}
