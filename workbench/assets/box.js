// A text box of the forms: its unit, and the keys that step its number.
//
// A box remembers `field`, which it showed when the typing began, and `latest`, which is what the case's text has now.
// `latest` is null until the server has answered the last key.

const NUMBER = /^[-+−]?[\d\s.,]*\d[.,]?(e[-+]?\d+)?$/i;

let barSizes = [];
export const setBarSizes = (sizes) => (barSizes = sizes);

// `set` is given the value for the text. `on` has the handlers of connectForm.
export function connectBox(control, set, on) {
  // The typing is done: the box shows what the text has, now or as soon as the server has said.
  function enter() {
    on.leave();
    keepTypedUnit(control);
    control.isEntered = true;
    if (control.latest) fillBox(control, control.latest);
  }
  control.oninput = () => {
    Object.assign(control, { latest: null, isEntered: false });
    showUnit(control);
    set(withUnit(control));
  };
  control.onblur = enter;
  control.addEventListener("focus", () => (control.isEntered = false));
  control.addEventListener("beforeinput", () => {
    if (control.selectionStart === 0 && control.selectionEnd === control.value.length) keepTypedUnit(control);
  });
  control.addEventListener("keydown", (event) => {
    if (event.key === "Enter") enter();
    else if (["quantity", "count"].includes(control.field.kind)) stepNumber(event, control, on);
  });
}

export function fillBox(control, field, evenIfFocused) {
  control.latest = field;
  if (control === document.activeElement && control.field && !control.isEntered && !evenIfFocused) return;
  if (control.value !== field.value) control.value = field.value;
  control.field = field;
  showUnit(control);
}

// To the box that takes the place of one that is being typed in.
export function carryOver({ value, field }, heir) {
  showUnit(Object.assign(heir, { value, field }));
}

// A bare number takes the unit that the field had when the typing began. It shows beside the number until another is typed.
const unitOf = ({ field }) => field.unit || field.usual || "";
const isBare = ({ value }) => NUMBER.test(value.trim());
const withUnit = (control) => (isBare(control) ? `${control.value.trim()} ${unitOf(control)}`.trim() : control.value);

// Once a unit has been typed, the next bare number takes it. One that the server could not use is not kept.
function keepTypedUnit(control) {
  const unit = !isBare(control) && /^[-+−\d\s.,]*\d[.,]?\s*([^\d\s.,].*)$/.exec(control.value.trim())?.[1];
  if (unit && control.field.kind === "quantity" && control.latest?.unit !== "") control.field = { ...control.field, unit };
}

function showUnit(control) {
  const untouched = control.value === control.field.value; // a number that the text has with no unit is shown with none
  const unit = untouched && control.value ? control.field.unit : isBare(control) || !control.value.trim() ? unitOf(control) : "";
  control.nextSibling.textContent = unit.replace(/2$/, "²");
}

// By one in the second digit, so that 45 goes to 46, 4000 to 4100 and 5 to 5.1. A diameter takes the next that is sold.
function stepNumber(event, control, on) {
  const { kind } = control.field;
  const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
  if (direction && !isBare(control) && control.latest) fillBox(control, control.latest, true);
  if (!direction || !/^-?\d+([.,](\d{1,2}|\d{4,}))?$/.test(control.value.trim())) return; // three decimals could mean thousands
  event.preventDefault();
  if (on.isRemoving() || (event.repeat && on.isBusy())) return; // a key that is held goes as fast as the curve can follow
  const value = Number(control.value.replace(",", "."));
  const power = kind === "count" || !value ? 0 : Math.max(Math.floor(Math.log10(Math.abs(value + direction * 1e-9))) - 1, -2);
  const sizes = control.id.endsWith(".diameter") && unitOf(control) === "mm" ? barSizes : [];
  const sold = direction > 0 ? sizes.find((size) => size > value) : sizes.findLast((size) => size < value);
  const next = sold ?? Math.max(Number((value + direction * 10 ** power).toFixed(6)), kind === "count" ? 1 : -Infinity);
  const comma = control.value.includes(",") || (!control.value.includes(".") && locale !== "en");
  control.value = comma ? `${next}`.replace(".", ",") : `${next}`;
  control.oninput();
}
