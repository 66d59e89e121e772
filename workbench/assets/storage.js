// What the browser keeps: drafts and pins in localStorage, which is written at once, and measured curves in its cache.

const PREFIX = "flexura.draft.";
const curves = new Map(); // for a browser that keeps nothing

// Storage may be switched off, or full.
function attempt(action) {
  try {
    return action() ?? true;
  } catch {
    return false;
  }
}

export const storedDraft = (key) => attempt(() => JSON.parse(localStorage.getItem(PREFIX + key)) ?? false) || null;
export const deleteDraft = (key) => attempt(() => localStorage.removeItem(PREFIX + key));

// The latest first.
export function storedDrafts() {
  const keys = (attempt(() => Object.keys(localStorage)) || []).filter((key) => key.startsWith(PREFIX));
  return keys.map((key) => storedDraft(key.slice(PREFIX.length))).filter(Boolean).sort((a, b) => b.saved - a.saved);
}

// Whether it was kept. Where room is short, steps of undo give way, and never a text.
export function storeDraft(draft) {
  const write = (each) => attempt(() => localStorage.setItem(PREFIX + each.key, JSON.stringify(each)));
  const bare = (each) => ({ ...each, past: [], future: [] });
  if (write(draft)) return true;
  for (const other of storedDrafts()) write(bare(other));
  return write(draft) || write(bare(draft));
}

// Pins belong to no draft, since they are there to be compared with any.
export const storedPins = () => attempt(() => JSON.parse(localStorage.getItem("flexura.pins")) ?? []) || [];
export const storePins = (pins) => attempt(() => localStorage.setItem("flexura.pins", JSON.stringify(pins)));

// A tab's own memory, which outlasts a reload.
export const tabState = () => attempt(() => JSON.parse(sessionStorage.getItem("flexura.tab")) ?? false) || null;
export const keepTabState = (state) => attempt(() => sessionStorage.setItem("flexura.tab", JSON.stringify(state)));

export async function keepCurve(digest, recording) {
  curves.set(digest, recording);
  try {
    await (await caches.open("flexura")).put(`/curves/${digest}`, new Response(recording));
    return true;
  } catch {
    return false;
  }
}

export async function keptCurve(digest) {
  try {
    return curves.get(digest) ?? (await (await caches.match(`/curves/${digest}`)).blob());
  } catch {
    return null;
  }
}
