// What each control of the workbench does.

import * as drafts from "./draft.js";
import { draft, start, textOf } from "./draft.js";
import { caseIn, curveIn, download, downloadCase, recordingOf, reporting } from "./files.js";
import { follow, page, startAfresh, whenSolved } from "./follow.js";
import { connectForm, resetForm } from "./form.js";
import { connectPins, pin, solvePins } from "./pins.js";
import { get, parsed } from "./server.js";
import { filled, notify, showPane, withdraw } from "./status.js";
import { storedDraft, storedDrafts } from "./storage.js";
import { connectText, showText } from "./text.js";

const timeOf = ({ saved }) => new Date(saved).toLocaleString(locale, { dateStyle: "short", timeStyle: "short" });

function save() {
  const key = draft.saved && draft.key;
  if (drafts.save()) withdraw("unsaved");
  else if (!$("notice-unsaved")) notify("unsaved", words.unsaved);
  if (key !== draft.key) listDrafts();
}

function changed(options) {
  follow(options);
  save();
  showUndo();
}

function showUndo() {
  $("undo").disabled = !draft.past.length;
  $("redo").disabled = !draft.future.length;
}

// After undo, redo or going back to a pin, neither the text nor the forms show the version.
function jumped() {
  showText(textOf(draft.now));
  changed({ isNewStep: true });
}

function listDrafts() {
  const others = storedDrafts().filter(({ key }) => key !== draft.key);
  const isListed = draft.saved || !draft.source;
  const option = (each) => new Option(`${(each.name || each.now.id).slice(0, 60)}${each === draft ? "" : ` (${timeOf(each)})`}`, `draft:${each.key}`);
  $("drafts").replaceChildren(...[...(isListed ? [draft] : []), ...others].map(option));
  $("drafts").hidden = !$("drafts").children.length;
  $("open").value = isListed ? `draft:${draft.key}` : `case:${draft.source}`;
}

function showDraft() {
  for (const notice of ["restored", "unsaved", "keys", "refused"]) withdraw(notice);
  $("forms").scrollTop = 0;
  startAfresh();
  resetForm();
  showText(textOf(draft.now), true);
  $("groups").disabled = true; // they are still those of another case
  $("code").value = draft.code;
  showUndo();
  listDrafts();
  if (draft.now.curve) recordingOf(draft.now.curve).catch(() => {}); // the reading says so if it is lost
  return follow().then(solvePins);
}

const mayLeave = () => !$("notice-unsaved") || confirm(words.leave_question);

function openCase(found) {
  if (!mayLeave()) return false;
  drafts.open(found);
  showDraft();
  return true;
}

function openDraft(other) {
  if (!mayLeave()) return listDrafts();
  drafts.use(other);
  showDraft();
}

const openShipped = (key) => reporting(async () => openCase(await parsed(await get(`cases/${key}`)))).finally(listDrafts);

// A case and its curve may come together.
async function takeFiles(files, isCase = ({ name }) => /\.toml(\.txt)?$/i.test(name)) {
  const [caseFile, curveFile] = [files.find(isCase), files.find((file) => !isCase(file))];
  if (files.length > [caseFile, curveFile].filter(Boolean).length) return notify("file", words.one_curve);
  if (caseFile) {
    if (!openCase(await caseIn(caseFile))) return;
    save();
  }
  if (curveFile) takeCurve(await curveIn(curveFile));
}

// A key such as load_is changes what the numbers mean, so only the user can say whether it holds for another file.
function takeCurve({ curve, doubtfulKeys }) {
  const take = (action) => {
    drafts.edit({ action, value: curve.name }, null, { curve });
    changed();
  };
  withdraw("keys");
  if (!doubtfulKeys.length) return take("curve");
  const question = filled(words.keys_question, { keys: doubtfulKeys.join("; "), name: curve.name });
  notify("keys", question, [words.keep_keys, () => take("curve")], [words.drop_keys, () => take("test")]);
  $("notice-keys").querySelector("button").focus();
}

function choose(accept, isCase) {
  Object.assign($("chooser"), { accept, value: "", onchange: () => reporting(() => takeFiles([...$("chooser").files], isCase)) });
  $("chooser").click();
}

page.onRead = ({ name = draft.name }, hadEdits) => {
  const isRenamed = name !== draft.name;
  draft.name = $("name").textContent = name;
  document.title = name ? `${name} – flexura` : "flexura";
  if (draft.saved && (isRenamed || hadEdits)) save(); // now with the text that the edits gave
  if (isRenamed) listDrafts();
};

connectForm({
  edit: (action, where) => changed({ isNewStep: drafts.edit(action, where), fromForm: true, typed: Boolean(where) }),
  leave: drafts.leaveField,
  isBusy: () => page.state === "solving",
  isRemoving: () => drafts.pendingEdits().some(({ action }) => action === "remove"),
});
connectPins(({ beam, version }) => {
  if (beam !== draft.beam) return openCase(version); // it must not take the place of another beam's draft
  drafts.replace(version);
  jumped();
});
connectText((text, before) => changed({ isNewStep: drafts.retype(text, before) }));

$("undo").onclick = () => drafts.undo() && jumped();
$("redo").onclick = () => drafts.redo() && jumped();
$("pin").onclick = () => whenSolved(pin);
$("code").onchange = () => {
  draft.code = $("code").value;
  changed();
};
$("open").onfocus = listDrafts; // another tab may have added one
$("open").onchange = () => {
  const [kind, key] = $("open").value.split(":");
  if (kind === "case") openShipped(key);
  else openDraft(storedDraft(key) ?? draft);
};
$("add-curve").onclick = () => choose("", () => false);
$("open-file").onclick = () => choose(".toml,.txt", () => true);
$("forget").onclick = () => confirm(words.forget_question) && (drafts.forget(), openCase(start.case));
$("get-case").onclick = () => reporting(downloadCase);
for (const button of $("menu").querySelectorAll("[data-job]")) button.onclick = () => reporting(() => download(button.dataset.job, button.dataset.suffix));

$("menu").firstElementChild.addEventListener("click", () => {
  const good = page.state !== "stale" && page.good;
  const offered = { report: !good.tooLarge, "curve-table": good.overview?.curve, "life-table": good.overview?.life };
  for (const button of $("menu").querySelectorAll("[data-job]")) button.disabled = !good || !(button.dataset.job in offered ? offered[button.dataset.job] : true);
  $("forget").disabled = !draft.saved;
});

function closeMenu() {
  if ($("menu").contains(document.activeElement)) $("menu").firstElementChild.focus();
  $("menu").open = false;
}
addEventListener("click", ({ target }) => target.closest("#menu summary") || closeMenu());
addEventListener("keydown", (event) => {
  if (event.key === "Escape") return closeMenu();
  const command = (event.ctrlKey || event.metaKey) && !event.altKey && { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
  if (!command || $("pins").contains(event.target)) return;
  event.preventDefault();
  $(command).onclick();
});

for (const button of $("tabs").children) button.onclick = () => showPane(button.dataset.tab);
for (const link of [$("skip"), $("verdict")]) link.onclick = () => showPane("result");
matchMedia("(max-width: 759px)").onchange = () => showPane(document.body.dataset.tab);

addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  $("drop").hidden = false;
});
addEventListener("dragleave", ({ relatedTarget }) => ($("drop").hidden ||= !relatedTarget));
addEventListener("drop", (event) => {
  $("drop").hidden = true;
  const files = [...event.dataTransfer.files];
  if (!files.length) return;
  event.preventDefault();
  reporting(() => takeFiles(files));
});
addEventListener("beforeunload", (event) => $("notice-unsaved") && event.preventDefault());

const { restored, earlier } = drafts.resume();
showPane("result");
showDraft();
if (earlier) notify("restored", words.other_start, [words.earlier, () => openDraft(earlier)]);
else if (restored) notify("restored", filled(words.restored, { time: timeOf(draft) }), [words.original, () => openCase(start.case)]);
