// The annotator's place in the queue, and the steps that change it. The server holds the truth:
// a step shows only once it is saved.

import { get, send } from "../api.js";

const RETRAIN_EVERY = 10;

export class Desk {
  queue;
  sheet;
  #ordering;
  #history = [];
  #confirmations = 0;

  /** Open the family with this id, or else the first that is not annotated. */
  async start(ordering, id) {
    this.#ordering = ordering;
    this.queue = await get("queue", ordering);
    const { families } = this.queue;
    await this.open(families.find((entry) => entry.id === id) ?? this.#nextToDo(0) ?? families[0]);
  }

  get position() {
    return this.queue.families.findIndex(({ id }) => id === this.sheet.id);
  }

  get kept() {
    return this.sheet.edges.map(({ kept }) => kept);
  }

  get canUndo() {
    return this.#history.length > 0;
  }

  async open(entry) {
    if (entry) this.sheet = await get(`queue/${entry.id}`);
  }

  move(step) {
    return this.open(this.queue.families[this.position + step]);
  }

  toggle(at) {
    return this.#step("PUT", { kept: this.kept.with(at, !this.kept[at]) });
  }

  /** Keep this edge, and reject the word's other bases and the same edge turned round. */
  keepOnly(at) {
    const chosen = this.sheet.edges[at];
    const rival = ({ base, derived }) =>
      derived === chosen.derived || (base === chosen.derived && derived === chosen.base);
    const kept = this.sheet.edges.map((edge) => edge === chosen || (edge.kept && !rival(edge)));
    return this.#step("PUT", { kept });
  }

  withdraw() {
    return this.#step("DELETE");
  }

  async confirm() {
    await this.#step("PUT", { kept: this.kept, confirm: true });
    let from = this.position;
    if (++this.#confirmations % RETRAIN_EVERY === 0 && this.#ordering.order !== "random") {
      await send("POST", "retrain");
      this.queue = await get("queue", this.#ordering);
      from = 0;
    }
    await this.open(this.#nextToDo(from) ?? this.#nextToDo(0));
  }

  /** Put the last changed family back as it was before the step, and show it. */
  async undo() {
    if (!this.canUndo) return;
    const { id, edges, annotated, draft } = this.#history.at(-1);
    if (!annotated) await this.#save(id, "DELETE");
    if (annotated || draft) {
      await this.#save(id, "PUT", { kept: edges.map(({ kept }) => kept), confirm: !draft });
    }
    this.#history.pop();
  }

  async #step(method, body) {
    const before = this.sheet;
    await this.#save(before.id, method, body);
    this.#history.push(before);
  }

  async #save(id, method, body) {
    const response = await send(method, `queue/${id}`, body).catch(({ message }) => {
      throw new Error(`That step was not saved. ${message}`);
    });
    this.sheet = await response.json();
    const { annotated, draft } = this.sheet;
    Object.assign(this.queue.families[this.position], { annotated, draft });
  }

  #nextToDo(from) {
    return this.queue.families.slice(from).find(({ annotated }) => !annotated);
  }
}
