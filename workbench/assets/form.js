// The forms. The server says which fields the case has, and what its text says of each.

import { carryOver, connectBox, fillBox, setBarSizes } from "./box.js";

let layout = ""; // the fields on the page. While it stays the same they are only filled in
let controls = new Map(); // by path
const inSight = new Set(); // the paths of optional fields that have had a value, and of rows that were opened
let on = null;

// `handlers` has edit(action, where), leave(), isBusy() and isRemoving().
export function connectForm(handlers) {
  on = handlers;
  // While a row is being removed, those under it still have their old numbers, so no edit is taken.
  // Nor is the second click of a double click, which would remove the row that has moved up.
  const holdBack = (event) => {
    if (!on.isRemoving() && !(event.detail > 1 && event.target.id.startsWith("remove-"))) return;
    event.preventDefault();
    event.stopPropagation();
  };
  for (const type of ["beforeinput", "click"]) $("groups").addEventListener(type, holdBack, { capture: true });
}

export const resetForm = () => inSight.clear();

// The field that is being typed in keeps what the user has typed, unless `everywhere` is set.
export function showForm({ groups, elsewhere, barSizes }, everywhere) {
  setBarSizes(barSizes);
  const fields = groups.flatMap(({ rows }) => rows.flatMap((row) => row.fields));
  const next = JSON.stringify(groups, (key, value) => (["value", "unit", "usual"].includes(key) ? undefined : value));
  if (next !== layout) rebuild(groups);
  layout = next;
  for (const field of fields) fill(field, everywhere);
  $("elsewhere").textContent = elsewhere;
}

// A text box that has the focus is carried over, with what has been typed in it.
function rebuild(groups) {
  const focused = $("groups").contains(document.activeElement) ? document.activeElement : null;
  const [scroll, caret] = [$("forms").scrollTop, [focused?.selectionStart, focused?.selectionEnd]];
  if (focused) focused.onblur = null;
  controls = new Map();
  $("groups").replaceChildren(...groups.map(buildGroup));
  $("forms").scrollTop = scroll;
  if (!focused) return;
  const heir = $(focused.id) ?? $(`add-${focused.closest(".group").dataset.key}`) ?? $("groups").querySelector("input");
  heir.closest(".field")?.classList.remove("optional");
  if (heir.type === "text" && focused.type === "text") {
    carryOver(focused, heir);
    heir.setSelectionRange(...caret);
  }
  heir.focus({ preventScroll: true });
}

function buildGroup({ key, title, adding, rows }) {
  const group = html("div", { className: "group", role: "group", ariaLabel: title || null }, ...(title ? [html("h2", {}, title)] : []));
  group.dataset.key = key;
  group.append(...rows.map((row) => buildRow(row, title)), faultOf(key));
  const onclick = () => on.edit({ action: "add", steps: [key] });
  if (adding) group.append(html("button", { type: "button", id: `add-${key}`, className: "add", onclick }, `+ ${adding}`));
  return group;
}

function faultOf(path) {
  const fault = html("p", { className: "fault" });
  fault.dataset.path = path;
  return fault;
}

function buildRow({ steps, path, title, removable, fields }, groupTitle) {
  const name = title || (removable && fields.find((field) => field.path === path)?.label) || groupTitle;
  const row = html("div", { className: "row", role: title ? "group" : null, ariaLabel: title || null });
  const button = (id, text, label, onclick) => html("button", { type: "button", id: `${id}-${path}`, title: label, ariaLabel: `${label}: ${name}`, onclick }, text);
  const buttons = html("div", { className: "row-buttons" });
  if (removable) buttons.append(button("remove", "×", words.remove, () => (resetForm(), on.edit({ action: "remove", steps }))));
  if (fields.some(({ optional }) => optional)) {
    const show = (open) => {
      inSight[open ? "add" : "delete"](`row ${path}`);
      more.ariaExpanded = row.classList.toggle("open", open);
    };
    const more = button("more", "⋯", words.more, () => show(!row.classList.contains("open")));
    show(inSight.has(`row ${path}`));
    buttons.append(more);
  }
  row.append(...(title ? [html("h3", {}, title)] : []), html("div", { className: "fields" }, ...fields.map((field) => buildField(field, groupTitle))), buttons, faultOf(path));
  row.lastChild.id = `fault-${path}`;
  for (const control of row.querySelectorAll("input, select")) control.setAttribute("aria-describedby", row.lastChild.id);
  return row;
}

function buildField({ steps, path, label, kind, options, placeholder }, groupTitle) {
  const [id, set] = [`field-${path}`, (value, where) => on.edit({ action: "set", steps, value }, where)];
  let control, box;
  if (kind === "choice") {
    control = html("select", { id, onchange: () => set(control.value) }, ...options.map(([value, text]) => new Option(text || "–", value)));
  } else if (kind === "switch") {
    control = html("input", { id, type: "checkbox", onchange: () => set(control.checked) });
  } else {
    control = html("input", { id, type: "text", autocomplete: "off", spellcheck: false, placeholder: placeholder || "", readOnly: kind === "fixed" });
    box = html("div", { className: "box", title: kind === "fixed" ? words.in_text : "" }, control, html("span", { id: `unit-${path}` }));
    connectBox(control, (value) => set(value, path), on);
  }
  controls.set(path, control);
  if (label) control.setAttribute("aria-labelledby", box ? `label-${path} unit-${path}` : `label-${path}`);
  else control.ariaLabel = groupTitle;
  const labels = label ? [html("label", { id: `label-${path}`, htmlFor: id }, label)] : [];
  return html("div", { className: `field ${kind}${label ? "" : " wide"}` }, ...labels, box ?? control);
}

function fill(field, evenIfFocused) {
  const control = controls.get(field.path);
  if (!control) return;
  if (field.optional && field.value !== "") inSight.add(field.path);
  control.closest(".field").classList.toggle("optional", field.optional && !inSight.has(field.path));
  if (field.kind === "switch") control.checked = field.value;
  else if (field.kind === "choice") control.value = field.value;
  else fillBox(control, field, evenIfFocused);
}

// Each fault goes under the row of its field or, failing that, under its row or its group. Returns those that have none.
export function showFormFaults(faults) {
  for (const place of $("groups").querySelectorAll(".fault")) place.textContent = "";
  for (const control of controls.values()) control.removeAttribute("aria-invalid");
  return faults.filter((fault) => {
    const control = controlOf(fault.key);
    const place = control?.closest(".row").lastChild ?? placeOf(fault.key);
    if (!place) return true;
    const label = control?.labels[0]?.textContent;
    place.append(`${place.textContent ? "\n" : ""}${label ? `${label}: ${fault.message}` : fault.message}`);
    // A fault of a whole row is likely that of the field in it that is being typed in.
    const blamed = control ?? [...controls.values()].find((each) => each === document.activeElement && each.type === "text" && place.parentElement.contains(each));
    blamed?.setAttribute("aria-invalid", "true");
    if (control) bringInSight(control);
    else if (fault.key.startsWith("measured")) place.closest(".row")?.classList.add("open"); // its keys are the cure
    return false;
  });
}

function bringInSight(control) {
  control.closest(".field").classList.remove("optional");
  inSight.add(control.id.replace("field-", ""));
}

const alike = (path) => path.toLowerCase().replace(/^(beam\.supports.*)\.type$/, "$1");

function controlOf(key) {
  if (!key || key === "stirrups") return null;
  return [...controls].find(([path]) => alike(path) === alike(key))?.[1];
}

// A key that has no field is mended in the text, unless it is the curve, or stands for a whole row or group.
function placeOf(key) {
  const whole = { "measured.curve": "measured", "beam.supports": "beam", "beam.spans": "beam" }[key] ?? key;
  const places = [...$("groups").querySelectorAll(".fault")].filter(({ dataset }) => whole && dataset.path.toLowerCase() === whole.toLowerCase());
  return places[0];
}

// What to put the focus on to mend the first fault in the forms.
export function faultyControl() {
  const place = [...$("groups").querySelectorAll(".fault")].find(({ textContent }) => textContent);
  return place && ($("groups").querySelector('[aria-invalid="true"]') ?? place.parentElement.querySelector(".field:not(.optional) input, .open :is(input, select)") ?? place.parentElement.querySelector("select, button"));
}
