// Results that are pinned to be compared. The browser keeps only their cases, which each page solves again.

import { draft, start } from "./draft.js";
import { page } from "./follow.js";
import { ask } from "./server.js";
import { filled, notify } from "./status.js";
import { storePins, storedPins } from "./storage.js";

const MOST_DIFFERENCES = 4;
const answers = new Map(); // by the pin's key: a result, or an error
let pins = storedPins();
let restore = null;

// `onRestore` is given the pin that the user wants to edit.
export function connectPins(onRestore) {
  restore = onRestore;
  addEventListener("storage", ({ key }) => {
    if (key !== "flexura.pins") return;
    pins = storedPins(); // as another tab has left them
    redraw();
    solvePins();
  });
}

function keep() {
  if (!storePins(pins)) notify("pins", words.unsaved);
}

export function pin() {
  const colour = start.pinColours.find((each) => !pins.some((pin) => pin.colour === each));
  if (!colour) return notify("pins", words.pins_full);
  const name = [..."ABCDEFG"].find((letter) => !pins.some((pin) => pin.name === letter));
  const key = crypto.randomUUID();
  answers.set(key, page.good);
  pins = [...pins, { key, name, colour, beam: draft.beam, version: page.good.version }];
  changed();
}

function changed() {
  keep();
  redraw();
}

function redraw() {
  showPins();
  if (page.good) showOthers(comparedCurves());
}

// One at a time, which leaves a worker free for the typing.
export async function solvePins() {
  for (const { key, version } of pins.filter(({ key }) => !answers.get(key)?.overview)) {
    try {
      answers.set(key, { ...(await ask("solve", version)), values: (await ask("read", version)).form.values });
    } catch (error) {
      answers.set(key, { outcome: error.faults ? error.message : words.offline });
    }
    redraw();
  }
}

// Only a curve with the same kind of load can share the chart.
function curveOf(answer) {
  const [own, other] = [page.good, answer].map((each) => each?.overview?.curve);
  return own && other?.loadTitle === own.loadTitle ? other : null;
}

export function comparedCurves() {
  const pinned = pins.map(({ key, name, colour }) => ({ curve: curveOf(answers.get(key)), name, colour, width: 1.6 }));
  const previous = { curve: curveOf(page.previous), name: words.previous, colour: "#9a9a9a", dash: "dot", width: 1.4 };
  const isSame = ({ curve }) => `${curve?.points}` === `${previous.curve?.points}`;
  const all = [...pinned, ...([...pinned, page.good.overview].some(isSame) ? [] : [previous])].filter(({ curve }) => curve);
  // A curve that is read at another place says so, since the axis does not.
  const named = ({ name, curve }) => (curve.place === page.good.overview.curve.place ? name : `${name} (${curve.place})`);
  return all.map((each) => ({ ...each, name: named(each), points: each.curve.points }));
}

function differences({ values }) {
  const now = page.good.values;
  const paths = [...new Set([...Object.keys(values), ...Object.keys(now)])].filter((path) => values[path]?.[1] !== now[path]?.[1]);
  const said = paths.map((path) => `${(values[path] ?? now[path])[0]}: ${values[path]?.[1] ?? "–"} → ${now[path]?.[1] ?? "–"}`);
  const rest = said.splice(MOST_DIFFERENCES).length;
  return [...said, ...(rest ? [filled(words.further, { count: rest })] : [])].join("; ") || words.same;
}

const cells = (answer) => [
  html("td", {}, answer?.outcome ?? words.working),
  html("td", { className: "number" }, typeof answer?.failureDeflection === "number" ? format(answer.failureDeflection, 1) : "–"),
];

function rowsOf(pin) {
  const answer = answers.get(pin.key);
  const rename = ({ target }) => {
    pins = pins.map((each) => (each.key === pin.key ? { ...each, name: target.value } : each));
    keep();
    showOthers(comparedCurves());
  };
  const remove = () => {
    pins = pins.filter(({ key }) => key !== pin.key);
    changed();
    $("pin").focus();
  };
  const button = (id, text, label, onclick) => html("button", { type: "button", id: `${id}-${pin.key}`, ariaLabel: `${label}: ${pin.name}`, onclick }, text);
  const name = html("input", { id: `name-${pin.key}`, value: pin.name, maxLength: 60, ariaLabel: words.pin_name, oninput: rename });
  const actions = [button("restore", words.restore, words.restore, () => restore(pin)), button("unpin", "×", words.remove, remove)];
  const remark = answer?.values ? `${differences(answer)} ${curveOf(answer) ? "" : words.not_drawn}` : "";
  return [
    html("tr", {}, html("td", {}, keyEntry(swatches.line(pin.colour), name)), ...cells(answer), html("td", {}, ...actions)),
    html("tr", { className: "differences" }, html("td", { colSpan: 4 }, remark)),
  ];
}

export function showPins() {
  $("pins").hidden = !pins.length || !page.good;
  if ($("pins").hidden) return;
  const focused = $("pins").contains(document.activeElement) && document.activeElement.id;
  const current = html("tr", { className: "passage" }, html("td", {}, keyEntry(swatches.line(colours.blue), words.current)), ...cells(page.good), html("td"));
  $("pin-rows").replaceChildren(current, ...pins.flatMap(rowsOf));
  if (focused) $(focused)?.focus({ preventScroll: true });
}
