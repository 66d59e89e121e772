// Files in and out: a case or a measured curve that is dropped or chosen, and the downloads.

import { draft, pendingEdits, settled, start, textOf } from "./draft.js";
import { page } from "./follow.js";
import { Refusal, Unreachable, ask, fileOf, get, parsed, post } from "./server.js";
import { filled, notify, withdraw } from "./status.js";
import { keepCurve, keptCurve } from "./storage.js";

const baseName = (path) => path.split(/[\\/]/).at(-1);
const stemOf = (name) => name.replace(/(?<=.)\.[^.]*$/, "");

// Says why something could not be done, where the result's own state is not concerned.
export async function reporting(work) {
  withdraw("file");
  try {
    await work();
  } catch (error) {
    if (error.name === "AbortError") return;
    if (!(error instanceof Refusal || error instanceof Unreachable)) throw error;
    notify("file", error instanceof Refusal ? error.message : words.offline);
  }
}

function withinLimit(file, limit) {
  if (file.size <= limit) return file;
  throw new Refusal([{ text: filled(words.too_big, { name: file.name, limit: limit / 1e6 }) }]);
}

// A case file, in the form in which the server gives a shipped case.
export async function caseIn(file) {
  const { text } = await parsed(await post("text", withinLimit(file, start.limits.case)));
  return { id: stemOf(file.name), text, curve: null };
}

// A measured curve, and the keys of the case that may or may not be meant for it. One that cannot be read is refused.
export async function curveIn(file) {
  const recording = new Blob([await withinLimit(file, start.limits.curve).arrayBuffer()]); // the file may change later
  const { digest } = await parsed(await post("curves", recording));
  if (!(await keepCurve(digest, recording))) notify("unsaved", words.unsaved);
  const { curve: named, testKeys, errors } = await ask("read", draft.now);
  if (!testKeys) throw new Refusal(errors); // the text cannot be read, so its keys are not known
  const curve = { name: named && baseName(named.name) === file.name ? named.name : file.name, digest };
  // Whether the keys were written for this very file. A second download of it has a number, as in "test (1).csv".
  const isAwaited = named && (named.digest ? named.digest === digest : [file.name, file.name.replace(/ \(\d+\)(?=\.|$)/, "")].includes(baseName(named.name)));
  const version = settled(draft.now);
  const trial = (action) => ask("read", { ...version, curve, edits: [...version.edits, { action, value: curve.name }] });
  const faults = await Promise.all(["test", "curve"].map(async (action) => (await trial(action)).errors.find(({ key, undecided }) => key === "measured.curve" && !undecided)));
  if (faults.every(Boolean)) throw new Refusal([{ text: faults[0].message }]);
  return { curve, doubtfulKeys: isAwaited ? [] : testKeys };
}

// The browser keeps a copy, so that the draft is whole whatever the server is next started on.
export async function recordingOf({ digest }) {
  const recording = (await keptCurve(digest)) ?? (await get(`curves/${digest}`));
  await keepCurve(digest, recording);
  return recording;
}

function save(content, name) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" })); // or its name may gain a suffix
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// A browser renames a download whose name is taken, and the case would then read an older file of that name.
// So a user's curve gets a name that only this content has.
function lastingName({ name, digest }) {
  const [base, mark] = [baseName(name), digest.slice(0, 6)];
  const isShipped = draft.now.curve?.bundled && draft.now.curve.digest === digest;
  return isShipped || base.includes(mark) ? base : `${stemOf(base).replace(/[^\p{L}\p{N}_-]+/gu, "-")}-${mark}${base.slice(stemOf(base).length)}`;
}

// It needs no server, though without one the curve keeps its name.
export async function downloadCase() {
  const version = settled(draft.now);
  let [text, curve] = [textOf(draft.now), page.reading?.curve];
  try {
    ({ text = text, curve } = await ask("read", version));
    if (curve?.digest && lastingName(curve) !== curve.name) {
      curve = { ...curve, name: lastingName(curve) };
      ({ text } = await ask("read", { ...version, text, edits: [{ action: "curve", value: curve.name }] }));
    }
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof Unreachable)) throw error;
    if (pendingEdits().length) notify("pending", words.not_in_text);
  }
  save(text, `${version.id}.toml`);
  if (!curve?.digest) return;
  save(await recordingOf(curve), baseName(curve.name));
  notify("file", filled(words.two_files, { name: curve.name }));
}

export async function download(job, suffix) {
  const [version, cancelling] = [settled(draft.now), new AbortController()];
  const slow = setTimeout(() => notify(job, words.preparing, [words.cancel, () => cancelling.abort()]), 300);
  try {
    save(await fileOf(job, version, { signal: cancelling.signal, code: draft.code }), `${version.id}.${suffix}`);
  } finally {
    clearTimeout(slow);
    withdraw(job);
  }
}
