// The case's text, with a tint on the lines that a form has just changed, or on a line at fault.

const LINE = 18; // pixels, as in workbench.css
const [CHANGED, FAULTY] = ["#e8f2f9", "#fbd9cf"];
let faultyLine = null;
let latest = ""; // what the editor held before the last key

// `onTyped` is given the text and the one before it.
export function connectText(onTyped) {
  $("text").oninput = () => {
    const before = latest;
    latest = $("text").value;
    clearTint();
    onTyped(latest, before);
  };
}

function tint(colour, first = 0, count = 1) {
  for (const [name, value] of Object.entries({ tint: colour, line: first, lines: count })) $("text").style.setProperty(`--${name}`, value);
}

function reveal(line) {
  const { scrollTop, clientHeight } = $("text");
  if (line * LINE < scrollTop || (line + 3) * LINE > scrollTop + clientHeight) $("text").scrollTop = line * LINE - clientHeight / 3;
}

export function showText(text, isAnother = false) {
  const editor = $("text");
  latest = text;
  if (isAnother) {
    Object.assign(editor, { value: text, scrollTop: 0 });
    return tint("");
  }
  if (editor.value === text) return;
  const [old, lines] = [editor.value, text].map((each) => each.split("\n"));
  let [first, same] = [0, 0];
  while (first < lines.length - 1 && lines[first] === old[first]) first++;
  while (same < Math.min(lines.length, old.length) - first && lines.at(-1 - same) === old.at(-1 - same)) same++;
  const { scrollTop, scrollLeft } = editor;
  editor.value = text;
  const caret = lines.slice(0, Math.max(lines.length - same, first + 1)).join("\n").length;
  editor.setSelectionRange(caret, caret);
  Object.assign(editor, { scrollTop, scrollLeft });
  tint(CHANGED, first, lines.length - same - first);
  reveal(first);
}

const clearTint = () => tint("");

export function showTextFaults(faults) {
  $("text-faults").replaceChildren(...faults.map(({ text }) => html("p", { className: "fault" }, text)));
  $("text").ariaInvalid = faults.length > 0;
  if (faultyLine) clearTint();
  faultyLine = faults.find(({ line }) => line)?.line;
  if (faultyLine) tint(FAULTY, faultyLine - 1);
}

export function goToTextFault() {
  $("text").focus();
  if (!faultyLine) return;
  const end = $("text").value.split("\n", faultyLine).join("\n").length;
  $("text").setSelectionRange(end, end);
  reveal(faultyLine - 1);
}
