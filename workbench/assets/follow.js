// Brings the page in line with the draft. The forms and the drawing come first, then the curve, then the cracked
// beam, then the code check. Each edit cancels what is still under way for the one before.

import { draft, pendingEdits, settled } from "./draft.js";
import { faultyControl, showForm, showFormFaults } from "./form.js";
import { comparedCurves, showPins } from "./pins.js";
import { Refusal, Unreachable, ask, get, parsed } from "./server.js";
import { clearStatus, notify, showPane, showStatus } from "./status.js";
import { goToTextFault, showText, showTextFaults } from "./text.js";

const PATIENCE = 400; // milliseconds of waiting, after which the page says what for
const RETRY = 1500;

// `reading` is the latest text as the server read it. `good` is the last version that was solved, with its answer.
export const page = { reading: null, good: null, previous: null, state: "solving", onRead: () => {} };
let underWay = null;
let formIsBehind = false; // whether the case has changed by other means since the forms were filled

function setState(state) {
  page.state = state;
  document.body.dataset.state = state;
  document.body.classList.toggle("stale", state === "stale");
  document.body.classList.toggle("solving", state === "solving");
  $("pin").disabled = state === "stale";
}

// Once the curve of the text that is there now is drawn. If it never is, nothing is done.
export function whenSolved(action) {
  if (page.state === "solving") $("curve").addEventListener("followed", action, { once: true, signal: underWay.signal });
  else action();
}

export function startAfresh() {
  Object.assign(page, { reading: null, good: null, previous: null });
  $("result").classList.add("empty");
  $("model").classList.remove("drawn");
  $("verdict").hidden = true;
  $("outcome").textContent = "";
}

// `isNewStep`: the edit starts a step of undo, so the present curve becomes the dotted one.
// `fromForm`: it was made in the forms. `typed`: in a text box, which keeps what has been typed in it.
export async function follow({ isNewStep = false, fromForm = false, typed = false } = {}) {
  formIsBehind ||= !fromForm;
  underWay?.abort();
  const { signal } = (underWay = new AbortController());
  if (isNewStep) page.previous = page.good;
  setState("solving");
  for (const id of ["checks", "verdict"]) $(id).classList.add("behind");
  const stopWaiting = sayWhatTakesLong(signal);
  try {
    const version = await read(draft.now, signal, typed);
    await solve(version, signal);
    if (!page.good.tooLarge) await showSteps(await ask("steps", version, { signal }));
    await check(version, signal);
    stopWaiting();
    signal.throwIfAborted();
    clearStatus();
    setState("ready");
  } catch (error) {
    stopWaiting();
    if (!signal.aborted) fail(error, signal);
  }
}

async function read(version, signal, typed) {
  $("model").classList.remove("current");
  const reading = await ask("read", version, { signal });
  const hadEdits = pendingEdits(version).length > 0;
  page.reading = reading;
  if (reading.text !== undefined) {
    version.applied = reading.text;
    showText(reading.text);
  }
  if (reading.form) showForm(reading.form, !typed);
  formIsBehind = !reading.form;
  $("form-off").hidden = Boolean(reading.form);
  $("groups").disabled = !reading.form;
  page.onRead(reading, hadEdits);
  if (reading.refused?.length) notify("refused", reading.refused.join(" "));
  if (reading.errors.length) throw new Refusal(reading.errors);
  showFaults([]);
  if ($("status").dataset.kind === "fault") clearStatus();
  $("model").classList.add("current", "drawn");
  showSketch(reading.sketch);
  return settled(version);
}

async function solve(version, signal) {
  const answer = await ask("solve", version, { signal });
  const isFirst = !page.good;
  page.good = { ...answer, version, values: page.reading.form.values };
  $("result").classList.remove("empty");
  $("outcome").textContent = answer.outcome;
  $("too-large").hidden = !answer.tooLarge;
  $("curve-title").classList.toggle("is-sag", !answer.overview.curve);
  const drawn = showOverview(answer.overview, answer.passages, comparedCurves());
  if (isFirst || answer.tooLarge) showSteps(null);
  showPins();
  setState("solved");
  await drawn;
  $("curve").dispatchEvent(new Event("followed"));
}

// A beam that the code cannot verify still has its simulation.
async function check(version, signal) {
  let found;
  try {
    found = await ask("check", version, { signal, code: draft.code });
    $("checks").innerHTML = found.passage; // escaped by the server
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    found = { outcome: "open", brief: words.no_check };
    $("checks").replaceChildren(...error.faults.map(({ text }) => html("p", { className: "banner open" }, `${words.no_check}: ${text}`)));
  }
  Object.assign($("verdict"), { className: found.outcome, textContent: found.brief, hidden: false });
  $("checks").classList.remove("behind");
  $("outcome").textContent = `${page.good.outcome} · ${found.brief}`;
}

// Returns a function that stops it.
function sayWhatTakesLong(signal) {
  let waiting = true;
  async function say() {
    const status = await get("status").then(parsed, () => null);
    if (!waiting || signal.aborted) return;
    if (status?.compiling) showStatus("busy", words.compiling);
    else showStatus("busy", page.state === "solving" ? words.working : words.finishing, [words.cancel, cancel]);
    setTimeout(say, PATIENCE);
  }
  setTimeout(() => waiting && !signal.aborted && say(), PATIENCE);
  return () => (waiting = false);
}

function cancel() {
  underWay.abort();
  stop(words.cancelled, [words.retry, () => follow()]);
}

// Once the curve is there, only what has not followed it is out of date.
function stop(reason, action) {
  const hasCurve = page.state === "solved";
  setState(hasCurve ? "ready" : "stale");
  showStatus("fault", page.good && !hasCurve ? `${words.stale} ${reason}` : reason, action);
}

function showFaults(faults) {
  const formless = showFormFaults(faults);
  showTextFaults(formless.length || document.activeElement !== $("text") ? formless : faults);
}

function goToFault() {
  const control = faultyControl();
  showPane(control ? "forms" : "text");
  if (control) control.focus();
  else goToTextFault();
}

function fail(error, signal) {
  if (error instanceof Unreachable) {
    // A row that is added or removed moves the others, so the forms must wait to see that done too.
    $("groups").disabled = formIsBehind || pendingEdits().some(({ action }) => action !== "set");
    stop(words.offline);
    const retry = () => get("status").then(() => signal.aborted || follow({ fromForm: !formIsBehind, typed: !formIsBehind }), () => signal.aborted || setTimeout(retry, RETRY));
    setTimeout(retry, RETRY);
  } else if (error instanceof Refusal) {
    const placed = error.faults.filter(({ key, line }) => key || line);
    showFaults(placed);
    stop(error.message, placed.length ? [words.show_fault, goToFault] : [words.retry, () => follow()]);
  } else {
    stop(`${error}`, [words.retry, () => follow()]);
    throw error;
  }
}
