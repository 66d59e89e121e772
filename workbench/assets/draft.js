// The work of one tab: the case as it is now, and its undo.
//
// A version of the case is { id, text, edits, curve, applied }. The `edits` of the forms are applied to `text` by
// the server, which gives `applied`. While one field is retyped, its edit is replaced and applied to the same
// text again, so emptying a field on the way to a new value leaves no trace.

import { deleteDraft, keepTabState, storeDraft, storedDraft, storedDrafts, tabState } from "./storage.js";

const MOST_UNDO = 100;
const PAUSE = 1500; // milliseconds without a key, after which the typing is a new step of undo

export const start = JSON.parse($("start").textContent);
export let draft = null;
let typing = { where: null, at: 0 };

export const textOf = (version) => version.applied ?? version.text;
export const pendingEdits = (version = draft.now) => (version.applied === undefined ? version.edits : []);
export const settled = ({ id, curve, ...version }) => ({ id, curve, text: textOf(version), edits: pendingEdits(version) });

// It is stored only once it is changed. `beam` stays the same when a draft parts ways with another tab's.
export function open({ key = null, origin = null, id, text, curve }) {
  const [beam, code] = [crypto.randomUUID(), draft?.code ?? $("code").value];
  use({ key: beam, beam, source: key, origin, name: "", saved: 0, now: { id, text, edits: [], curve }, past: [], future: [], code });
}

export function use(other) {
  draft = other;
  typing.where = null;
  remember();
}

// The tab has a copy of its own, since another may go on with the stored one.
function remember() {
  const keep = (own) => keepTabState({ start: start.case.origin, draft: own });
  return keep(draft) || keep({ ...draft, past: [], future: [] });
}

// A reload goes on where it was. A new tab takes the latest draft of the case that the server was started on, or
// the latest of all if it was started on none. Returns what is news to the user: that edits were `restored`, and
// the `earlier` draft of a tab whose server has since been started on something else.
export function resume() {
  const tab = tabState();
  const own = tab?.start === start.case.origin && tab.draft;
  const latest = storedDrafts().find(({ origin }) => start.case.key === "new" || origin === start.case.origin);
  if (own || latest) use(own || latest);
  else open(start.case);
  return { restored: Boolean(!own && latest), earlier: !own && tab?.draft.saved && tab.draft.key !== draft.key && tab.draft };
}

// If another tab has written this draft meanwhile, the two part ways, so that neither overwrites the other.
export function save() {
  const stored = storedDraft(draft.key);
  if (stored && stored.stamp !== draft.stamp) draft.key = crypto.randomUUID();
  const next = { ...draft, saved: Date.now(), stamp: crypto.randomUUID() };
  const kept = storeDraft(next);
  if (kept) Object.assign(draft, next);
  remember();
  return kept;
}

// A draft that another tab has changed since is left alone.
export const forget = () => storedDraft(draft.key)?.stamp === draft.stamp && deleteDraft(draft.key);

// Returns whether this starts a new step of undo.
function change(version, where = null) {
  const continues = where !== null && where === typing.where && Date.now() - typing.at < PAUSE;
  if (!continues) draft.past = [...draft.past, settled(draft.now)].slice(-MOST_UNDO);
  Object.assign(draft, { now: version, future: [] });
  typing = { where, at: Date.now() };
  return !continues;
}

export const replace = (version) => change(settled(version));

// Edits that still wait for the server go along, each with the text that was `seen` when it was made.
export function retype(text, seen) {
  const version = settled(draft.now);
  return change({ ...version, text, edits: version.edits.map((each) => ({ seen, ...each })) }, "text");
}

// `where` names the field that is being typed in, if one is.
export function edit(action, where = null, more = {}) {
  const again = where !== null && where === typing.where;
  const { id, curve, text, edits } = again ? { ...draft.now, edits: draft.now.edits.slice(0, -1) } : settled(draft.now);
  return change({ id, curve, text, edits: [...edits, action], ...more }, where);
}

export const leaveField = () => (typing.where = null);

function travel(from, to) {
  if (!from.length) return false;
  to.push(settled(draft.now));
  draft.now = from.pop();
  leaveField();
  return true;
}
export const undo = () => travel(draft.past, draft.future);
export const redo = () => travel(draft.future, draft.past);
