// What every page needs. All of it is a convenience: pages work without scripts.

import { keepDrafts } from "./drafts.js";

const banner = document.getElementById("trouble");

function report(text) {
  banner.textContent = text;
  banner.hidden = false;
}

// Echoes and polls fail silently. Only a request that the user made shows a banner.
const asked = ({ detail: { elt } }) => elt.matches("#answers, .builder *");

document.addEventListener("htmx:responseError", (event) => {
  const { xhr } = event.detail;
  const plain = xhr.getResponseHeader("Content-Type")?.startsWith("text/plain");
  if (asked(event)) report(plain ? xhr.responseText : "Not saved: the server failed. Try again.");
});
for (const name of ["htmx:sendError", "htmx:timeout"]) {
  document.addEventListener(name, (event) => {
    if (asked(event)) report("No reply from the server. What you typed is still here: try again.");
  });
}
// An echo that failed must not leave the reading of an earlier text.
for (const name of ["htmx:responseError", "htmx:sendError", "htmx:timeout"]) {
  document.addEventListener(name, ({ detail: { elt, target } }) => {
    if (elt.matches(".number input")) target.replaceChildren();
  });
}
document.addEventListener("htmx:beforeRequest", (event) => {
  if (asked(event)) banner.hidden = true;
});

// htmx queues a submit that comes during another, and sends it with the newer state of the page.
// The second half of a double click would then be a submission of its own, so it is dropped.
let sending = null;
const entered = (form, button) => {
  const answers = [...new FormData(form)].filter(([name]) => name.startsWith("answer."));
  return JSON.stringify([button?.value, answers]);
};
function drop(event) {
  event.preventDefault();
  event.stopPropagation();
}
document.addEventListener("submit", (event) => {
  if (event.target.id === "answers" && entered(event.target, event.submitter) === sending) drop(event);
}, { capture: true });
document.addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.closest("#answers :is([name=only], #check-all)")) drop(event);
}, { capture: true });
document.addEventListener("htmx:configRequest", ({ detail: { elt, parameters, triggeringEvent } }) => {
  if (elt.id !== "answers") return;
  // By the time a queued request goes, htmx may have forgotten its button, and would check all.
  const button = triggeringEvent?.submitter;
  if (button?.name === "only") parameters.only = button.value;
  else if (button) delete parameters.only;
  sending = entered(elt, button);
});
document.addEventListener("htmx:afterRequest", ({ detail: { elt } }) => {
  if (elt.id === "answers") sending = null;
});

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// Enter checks the part that it is pressed in. In a table it moves on, and uses no attempt.
document.addEventListener("keydown", (event) => {
  const part = event.target.closest("[data-part]");
  if (event.key !== "Enter" || event.isComposing || !part || !event.target.matches("input")) return;
  event.preventDefault();
  const check = part.querySelector("button[name=only]");
  if (!event.target.matches("[data-box]")) return check?.click();
  const boxes = [...part.querySelectorAll("[data-box][name]:not([data-optional])"), check];
  boxes.find((box) => event.target.compareDocumentPosition(box) & Node.DOCUMENT_POSITION_FOLLOWING)?.focus();
});

for (const input of document.querySelectorAll("[data-local-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...input.list.options].some((option) => option.value === zone)) input.value = zone;
}

// A widget names its script in kinds/, whose default export is called once with its element.
const started = new WeakSet();
function startWidgets() {
  for (const root of document.querySelectorAll("[data-script]")) {
    if (!started.has(root)) import(`./kinds/${root.dataset.script}.js`).then((script) => script.default(root));
    started.add(root);
  }
}

keepDrafts(document.querySelector("form[data-drafts]"));
startWidgets();
document.addEventListener("htmx:afterSettle", startWidgets);
document.addEventListener("htmx:oobAfterSwap", startWidgets);
