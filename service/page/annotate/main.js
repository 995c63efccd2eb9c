// The annotation page: shows the desk, and turns clicks and keys into its steps.

import { followAddress, remember } from "../address.js";
import { fill, h } from "../dom.js";
import { button } from "../parts/controls.js";
import { notes } from "../parts/feedback.js";
import { viewport } from "../tree/viewport.js";
import { candidateList, listedEdges } from "./candidates.js";
import { Desk } from "./desk.js";
import { candidateDrawing } from "./drawing.js";
import { estimatePanel } from "./estimate.js";
import { finder } from "./finder.js";
import { familyLists, orderMenu, progress } from "./queue-bar.js";
import { queueNotes, standing, verdict } from "./status.js";

/** After a confirmation, the next family cannot be confirmed sooner than this. */
const GLANCE_MS = 400;

const part = (id) => document.getElementById(id);
const desk = new Desk();
const view = viewport();
const heading = h("div.heading");
const followSample = estimatePanel(part("estimate"));
let steps = Promise.resolve();
let confirming = false;
let shown;
let current;
let opened;

// An action that `edits` belongs to the family that was on the screen when it was asked for.
const CONFIRM = {
  label: "Confirm",
  key: "Enter",
  sign: "Enter",
  edits: true,
  run: () => desk.confirm(() => showBusy("Learning from your decisions…")),
  ready: () => !desk.sheet.fault,
};
const ACTIONS = [
  { label: "Previous", key: "ArrowLeft", sign: "←", run: () => desk.previous() },
  { label: "Next", key: "ArrowRight", sign: "→", run: () => desk.next() },
  { label: "Undo", key: "u", sign: "U", run: () => desk.undo(), ready: () => desk.canUndo },
  {
    label: "Start over",
    key: "r",
    sign: "R",
    edits: true,
    run: () => desk.withdraw(),
    ready: () => desk.sheet.annotated || desk.sheet.draft,
  },
  CONFIRM,
];
const moveBy = (step) => () => {
  const order = listedEdges(desk.sheet, opened);
  current = order.at((order.indexOf(current) + step) % order.length);
};
const listAllBases = () => opened.add(desk.sheet.edges[current].derived);
const KEYS = [
  ...ACTIONS,
  { key: "ArrowUp", run: moveBy(-1) },
  { key: "ArrowDown", run: moveBy(1) },
  { key: " ", edits: true, run: () => desk.toggle(current) },
  { key: "m", run: listAllBases },
  { key: "o", edits: true, run: () => desk.keepOnly(current) },
];

/** Steps run one after another, so that fast typing cannot overtake a save. */
function perform({ run, edits, ready = () => true }) {
  const seen = shown;
  steps = steps.then(async () => {
    if (!ready() || (edits && shown !== seen)) return;
    let failure;
    showBusy("Working…");
    try {
      await run();
    } catch (error) {
      failure = error.message;
    }
    showBusy("");
    showProblems(failure);
    if (desk.queue) fill(part("messages"), notes(queueNotes(desk.queue)));
    if (desk.sheet) show();
  });
  return steps;
}

/** A second click or Enter must not confirm a family that nobody has seen. */
async function confirmOnce() {
  if (confirming) return;
  const before = shown;
  confirming = true;
  part("confirm").disabled = true;
  await perform(CONFIRM);
  if (shown !== before) await new Promise((resolve) => setTimeout(resolve, GLANCE_MS));
  confirming = false;
  part("confirm").disabled = !CONFIRM.ready();
}

const trigger = (action) => (action === CONFIRM ? confirmOnce() : perform(action));

function showBusy(text) {
  fill(part("busy"), text && h("span.working", {}, text));
  part("work").ariaBusy = String(Boolean(text));
}

/** What could not be saved stays here until it is saved or given up. */
function showProblems(failure) {
  const unsaved = [...desk.unsaved].map(([id, { name, cause, retry }]) =>
    h(
      "p.error",
      {},
      `That step was not saved (${name}). ${cause} `,
      button("Try again", () => perform({ run: retry })),
      " ",
      button("Give it up", () => perform({ run: () => desk.unsaved.delete(id) })),
    ),
  );
  const problems = [...unsaved, failure && h("p.error", {}, failure)].filter(Boolean);
  fill(part("problems"), problems.length > 0 && h("div", { role: "alert" }, problems));
}

function show() {
  const { sheet, queue } = desk;
  const typing = document.activeElement.matches("#estimate input");
  const turned = shown !== sheet.id;
  if (turned) [shown, current, opened] = [sheet.id, mostDoubtful(sheet), new Set()];
  if (!listedEdges(sheet, opened).includes(current)) listAllBases();
  const listed = listedEdges(sheet, opened);
  remember({ family: sheet.id, order: queue.order });
  const atEdge = (at, run) => perform({ edits: true, run: () => run((current = at)) });
  const on = {
    choose: (at) => atEdge(at, () => {}),
    open: (at) => atEdge(at, listAllBases),
    decide: (at, only) => atEdge(at, () => (only ? desk.keepOnly(at) : desk.toggle(at))),
  };
  const drawing = candidateDrawing(sheet, listed, current, on);
  part("work").hidden = part("actions").hidden = false;
  view.show(drawing.element);
  if (turned) view.bring(drawing.box);
  else revealWithin(view.element, drawing.box);
  fill(heading, h("h2", {}, h("bdi", {}, sheet.name)), h("small", {}, standing(desk)));
  fill(part("ordering"), orderMenu(queue));
  fill(part("progress"), progress(queue));
  fill(part("candidates"), candidateList(sheet, listed, current, on));
  fill(part("verdict"), verdict(sheet));
  fill(part("actions"), ACTIONS.map(actionButton));
  if (turned) fill(part("found"));
  showLists();
  followSample(queue.families.filter(({ drawn }) => drawn).length);
  if (!typing) part(`edge-${current}`).focus({ preventScroll: true });
  revealWithin(part("candidates"), part(`edge-${current}`));
}

/** Scroll one pane, and not the page, so that nothing moves under a finger. */
function revealWithin(pane, element) {
  const [frame, box] = [pane, element].map((each) => each.getBoundingClientRect());
  const margin = 32;
  const shift = (before, after) => Math.min(0, before - margin) || Math.max(0, after + margin);
  const down = shift(box.top - frame.top, box.bottom - frame.bottom);
  pane.scrollBy(shift(box.left - frame.left, box.right - frame.right), down);
}

function showLists() {
  fill(part("lists"), part("done").open && familyLists(desk.queue));
}

function mostDoubtful({ edges }) {
  const doubts = edges.map(({ kept, score }) => (kept ? 1 - score : score));
  return doubts.indexOf(Math.max(...doubts));
}

function actionButton(action) {
  const main = action === CONFIRM;
  const disabled = action.ready?.() === false || (main && confirming);
  const attributes = { id: main && "confirm", class: main && "primary", disabled };
  const onclick = ({ detail }) => (main && detail > 1) || trigger(action);
  return button([action.label, " ", h("kbd", {}, action.sign)], onclick, attributes);
}

addEventListener("keydown", (event) => {
  const control = event.target.closest("input, select, a, summary, button:not(.candidate)");
  const undoes = (event.ctrlKey || event.metaKey) && event.key === "z";
  const modified = event.ctrlKey || event.metaKey || event.altKey;
  const key = undoes ? "u" : event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const ownKey = control && (control.matches("input, select") || ["Enter", " "].includes(key));
  const action = KEYS.find((each) => each.key === key);
  if (!action || !desk.sheet || ownKey || (modified && !undoes)) return;
  event.preventDefault();
  // A key that is held down must not confirm families that nobody has seen.
  if (!event.repeat || key.startsWith("Arrow")) trigger(action);
});

fill(part("drawing"), h("header", {}, heading, h("div.tools", {}, view.controls)), view.element);
part("ordering").after(finder(part("found")));
part("done").addEventListener("toggle", showLists);
followAddress(({ order, seed, family }) => {
  perform({ run: () => desk.start({ order, seed }, parseInt(family, 10)) });
});
