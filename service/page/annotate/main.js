// The annotation page: shows the desk, and turns clicks and keys into its steps.

import { currentState, followAddress, remember } from "../address.js";
import { fill, h, keepingFocus } from "../dom.js";
import { button } from "../parts/controls.js";
import { errorMessage, notes } from "../parts/feedback.js";
import { viewport } from "../tree/viewport.js";
import { number } from "../wording.js";
import { candidateList, listedEdges } from "./candidates.js";
import { Desk } from "./desk.js";
import { candidateDrawing } from "./drawing.js";
import { queueBar } from "./queue-bar.js";

const part = (id) => document.getElementById(id);
const desk = new Desk();
const view = viewport();
const heading = h("div.heading");
let steps = Promise.resolve();
let shown;
let current;
let opened;

const ACTIONS = [
  { label: "Previous", key: "ArrowLeft", sign: "←", run: () => desk.move(-1) },
  { label: "Next", key: "ArrowRight", sign: "→", run: () => desk.move(1) },
  { label: "Undo", key: "u", sign: "U", run: () => desk.undo(), ready: () => desk.canUndo },
  {
    label: "Start over",
    key: "r",
    sign: "R",
    run: () => desk.withdraw(),
    ready: () => desk.sheet.annotated || desk.sheet.draft,
  },
  {
    label: "Confirm",
    key: "Enter",
    sign: "Enter",
    run: () => desk.confirm(),
    ready: () => !desk.sheet.fault,
  },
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
  { key: " ", run: () => desk.toggle(current) },
  { key: "m", run: listAllBases },
  { key: "o", run: () => desk.keepOnly(current) },
];

/** Steps run one after another, so that fast typing cannot overtake a save. */
function perform({ run, ready = () => true }) {
  steps = steps.then(async () => {
    try {
      if (ready()) await run();
      fill(part("messages"), notes([desk.queue.notice, closingNote()].filter(Boolean)));
    } catch (error) {
      fill(part("messages"), errorMessage(error));
    }
    if (desk.sheet) keepingFocus(show);
    if (desk.sheet) part(`edge-${current}`).focus();
  });
}

function closingNote() {
  const { families, file } = desk.queue;
  if (!families.length) return "There is no family to annotate.";
  const done = families.every(({ annotated }) => annotated);
  return done && `Every family is confirmed. Give --annotations ${file} to derigraph harmonise.`;
}

function show() {
  const { sheet, queue } = desk;
  if (shown !== sheet.id) [shown, current, opened] = [sheet.id, mostDoubtful(sheet), new Set()];
  if (!listedEdges(sheet, opened).includes(current)) listAllBases();
  const listed = listedEdges(sheet, opened);
  remember({ family: sheet.id });
  // A click belongs to the family that was on the screen.
  const atEdge = (at, run) =>
    perform({ run: () => run((current = at)), ready: () => desk.sheet.id === sheet.id });
  const on = {
    choose: (at) => atEdge(at, () => {}),
    open: (at) => atEdge(at, listAllBases),
    decide: (at, only) => atEdge(at, () => (only ? desk.keepOnly(at) : desk.toggle(at))),
  };
  const drawing = candidateDrawing(sheet, listed, current, on);
  part("work").hidden = false;
  view.show(drawing.element);
  drawing.box.scrollIntoView({ block: "nearest", inline: "nearest" });
  fill(heading, h("h2", {}, h("bdi", {}, sheet.name)), h("small", {}, standing(sheet)));
  fill(part("queue"), queueBar(queue, currentState().order));
  fill(part("candidates"), candidateList(sheet, listed, current, on));
  fill(part("verdict"), verdict(sheet));
  fill(part("actions"), ACTIONS.map(actionButton));
}

function mostDoubtful({ edges }) {
  const doubts = edges.map(({ kept, score }) => (kept ? 1 - score : score));
  return doubts.indexOf(Math.max(...doubts));
}

function standing({ annotated, draft }) {
  const place = `Family ${number(desk.position + 1)}`;
  if (draft) return `${place} · changes saved, not yet confirmed`;
  return `${place} · ${annotated ? "confirmed" : "the model's proposal"}`;
}

function verdict({ fault, words, edges }) {
  if (fault) return h("span.error", {}, `Not a forest: ${fault}`);
  const trees = words.length - edges.filter(({ kept }) => kept).length;
  return trees === 1 ? "✓ One tree" : `✓ A forest of ${trees} trees`;
}

function actionButton(action) {
  const disabled = action.ready?.() === false;
  const attributes = { class: action.key === "Enter" && "primary", disabled };
  return button([action.label, " ", h("kbd", {}, action.sign)], () => perform(action), attributes);
}

addEventListener("keydown", (event) => {
  const control = event.target.closest("input, select, button:not(.candidate)");
  const undoes = (event.ctrlKey || event.metaKey) && event.key === "z";
  const modified = event.ctrlKey || event.metaKey || event.altKey;
  const key = undoes ? "u" : event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const ownKey = control && (!control.matches("button") || ["Enter", " "].includes(key));
  const action = KEYS.find((each) => each.key === key);
  if (!action || !desk.sheet || ownKey || (modified && !undoes)) return;
  event.preventDefault();
  // A key that is held down must not confirm families that nobody has seen.
  if (!event.repeat || key.startsWith("Arrow")) perform(action);
});

fill(part("drawing"), h("header", {}, heading, h("div.tools", {}, view.controls)), view.element);
followAddress(({ order, seed, family }) => {
  perform({ run: () => desk.start({ order, seed }, parseInt(family, 10)) });
});
