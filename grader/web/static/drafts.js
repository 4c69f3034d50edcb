// Answers that are typed but not yet sent. They are flagged, and kept through a slow reply,
// a reload or a new sign-in, in this tab only.

const isTick = (box) => box.type === "checkbox" || box.type === "radio";
const boxesOf = (root) => [...root.querySelectorAll("[name^='answer.']:enabled")];
const entry = (box) => (isTick(box) ? box.checked : box.value);
const enter = (box, value) => (box[isTick(box) ? "checked" : "value"] = value);
const entries = (form) => Object.fromEntries(boxesOf(form).map((box) => [box.id, entry(box)]));

// The server fills each box with what it last received.
function received(box) {
  if (box.options) return ([...box.options].find((each) => each.defaultSelected) ?? box.options[0]).value;
  return isTick(box) ? box.defaultChecked : box.defaultValue;
}

function flag(form) {
  for (const part of form.querySelectorAll("[data-part]")) {
    part.classList.toggle("edited", boxesOf(part).some((box) => entry(box) !== received(box)));
  }
}

// A reply replaces the parts that were sent, and they may have been typed in since.
function keepThroughReplies(form) {
  let sent = {};
  let since = [];
  form.addEventListener("htmx:beforeRequest", ({ target }) => {
    if (target === form) sent = entries(form);
  });
  form.addEventListener("htmx:beforeOnLoad", ({ target }) => {
    if (target === form) since = Object.entries(entries(form)).filter(([id, value]) => value !== sent[id]);
  });
  form.addEventListener("htmx:afterOnLoad", ({ target }) => {
    if (target !== form) return;
    const boxes = new Map(boxesOf(form).map((box) => [box.id, box]));
    for (const [id, value] of since.filter(([id]) => boxes.has(id))) {
      enter(boxes.get(id), value);
      boxes.get(id).dispatchEvent(new Event("input", { bubbles: true }));
    }
    flag(form);
  });
}

function keepThroughReloads(form) {
  const key = `drafts ${form.dataset.drafts}`;
  let typed;
  try {
    typed = JSON.parse(sessionStorage.getItem(key)) ?? {};
  } catch {
    return; // The browser allows no storage.
  }
  for (const box of boxesOf(form)) {
    if (box.id in typed && typed[box.id] !== "") enter(box, typed[box.id]);
  }
  onEdit(() => sessionStorage.setItem(key, JSON.stringify(entries(form))));
}

// Listens on the document, so that it runs after the tick boxes have cleared each other.
function onEdit(listener) {
  for (const name of ["input", "change"]) document.addEventListener(name, listener);
}

export function keepDrafts(form) {
  if (!form) return;
  keepThroughReloads(form);
  keepThroughReplies(form);
  onEdit(() => flag(form));
  flag(form);
}
