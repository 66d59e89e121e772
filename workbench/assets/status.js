// What the page says of itself: the state of its result, and notices.

// Fills the {fields} of one of the page's words.
export const filled = (text, values) => text.replace(/\{(\w+)\}/g, (_, name) => values[name]);

// `kind` is "busy" or "fault". An action is a label and what it does.
export function showStatus(kind, text, [label, onclick] = []) {
  $("status").dataset.kind = kind;
  if ($("status-text").textContent !== text) $("status-text").textContent = text;
  Object.assign($("status-action"), { textContent: label ?? "", hidden: !label, onclick });
}

export function clearStatus() {
  if (document.activeElement === $("status-action")) $("output").focus({ preventScroll: true });
  delete $("status").dataset.kind;
  $("status-text").textContent = "";
  $("status-action").hidden = true;
}

// One at a time under each name.
export function notify(name, text, ...actions) {
  withdraw(name);
  const buttons = [...actions, [words.dismiss, () => {}]].map(([label, act]) =>
    html("button", { type: "button", onclick: () => (withdraw(name), act()) }, label),
  );
  $("notices").append(html("p", { id: `notice-${name}` }, html("span", {}, text), ...buttons));
}

export const withdraw = (name) => $(`notice-${name}`)?.remove();

// Two or three panes, or on a phone one. `pane` is "forms", "text" or "result".
export function showPane(pane) {
  const { dataset } = document.body;
  Object.assign(dataset, { tab: pane, editor: pane === "result" ? dataset.editor : pane });
  const pressed = getComputedStyle($("tabs").lastElementChild).display === "none" ? dataset.editor : pane;
  for (const button of $("tabs").children) button.ariaPressed = button.dataset.tab === pressed;
  if (pane === "result") drawAll(); // what came while it was out of sight could not be drawn
}
