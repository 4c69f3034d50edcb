// Shows what is in the outbox, on every page, and warns before it is left behind.

import { serverTime } from "./clock.js";
import * as outbox from "./outbox.js";

const USUAL_WAIT = 600; // An answer that goes within this time is shown only on its part.
const { user, signIn } = document.body.dataset;
const form = document.querySelector("form[data-outbox]");
const isHere = ({ url }) => url === form?.dataset.outbox;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function counted(entries) {
  const count = new Set(entries.flatMap(({ url, parts }) => parts.map(({ name }) => `${url} ${name}`))).size;
  return count === 1 ? "1 answer" : `${count} answers`;
}

const texts = ({ parts }) => parts.map(({ letter, text }) => `${letter} ${text || "(blank)"}`).join("; ");
const line = (entry) => [element("a", { href: entry.url }, entry.title), ": ", element("span", { className: "typed" }, texts(entry))];

function advice() {
  if (outbox.trouble === outbox.SIGNED_OUT) {
    const link = element("a", { href: `${signIn}?next=${encodeURIComponent(location.pathname)}` }, "Sign in again");
    if (outbox.lostOnLeaving().length) link.target = "_blank";
    return [outbox.trouble, " ", link, ", and sending goes on."];
  }
  return [outbox.trouble ?? "", " ", outbox.lostOnLeaving().length ? "Keep this page open: it keeps trying." : "This browser keeps trying while this site is open."];
}

const list = (entries) => element("ul", {}, ...entries.map((entry) => element("li", {}, ...line(entry))));

function waitingNotice(entries) {
  const heading = element("p", {}, element("strong", {}, `${counted(entries)} waiting to be sent.`), " ", ...advice());
  return element("div", { className: "notice warn" }, heading, list(entries));
}

function refusalNotice(entries) {
  const close = element("button", { type: "button", className: "link", onclick: () => entries.forEach(outbox.remove) }, "Close");
  close.dataset.keys = entries.map(({ key }) => key); // Other entries with the same text need a new button.
  return element("div", { className: "notice bad" }, element("p", {}, entries[0].refusal), list(entries), close);
}

// Nothing is drawn twice, since that would take the focus and be read aloud again.
function fill(place, children) {
  if (place && element("div", {}, ...children.map((each) => each.cloneNode(true))).innerHTML !== place.innerHTML) place.replaceChildren(...children);
}

// One notice for each kind of refusal, and one for all that waits.
function notices(entries) {
  return [...new Set(entries.map(({ refusal }) => refusal))].map((text) =>
    (text ? refusalNotice : waitingNotice)(entries.filter(({ refusal }) => refusal === text)));
}

function note(entry, isSlow) {
  if (!entry) return "";
  if (entry.refusal) return entry.refusal;
  if (outbox.trouble === outbox.SIGNED_OUT) return "Waiting to be sent: you are signed out.";
  return isSlow ? "Waiting to be sent." : "Sending…";
}

let timer;
function show() {
  const all = outbox.entries();
  const slow = all.filter((entry) => !isHere(entry) || entry.refusal || outbox.trouble || Math.abs(serverTime() - entry.checkedAt) > USUAL_WAIT);
  clearTimeout(timer);
  if (slow.length < all.length) timer = setTimeout(show, USUAL_WAIT);
  // This problem's notices go under its boxes, so that the boxes do not move.
  fill(document.getElementById("outbox"), notices(slow.filter((entry) => !isHere(entry))));
  fill(document.getElementById("outbox-here"), notices(slow.filter(isHere)));
  for (const part of form?.querySelectorAll("[data-part]") ?? []) {
    const entry = all.filter((each) => isHere(each) && each.parts.some(({ name }) => name === part.dataset.part)).at(-1);
    part.querySelector(".waiting").textContent = note(entry, slow.includes(entry));
  }
  // A status or a link that names a problem or an assignment says what waits for it.
  for (const place of document.querySelectorAll("[data-waiting-for]")) {
    const theirs = slow.filter(({ refusal, places }) => !refusal && places.includes(place.dataset.waitingFor));
    place.textContent = theirs.length ? `${counted(theirs)} waiting to be sent` : "";
  }
}

// A reload waits for the outbox. It could show the keys, or lose what is only in memory.
let stale = false;
export function reloadSoon() {
  stale = true;
  reloadIfStale();
}
function reloadIfStale() {
  if (!stale || outbox.waiting().length || outbox.lostOnLeaving().length) return;
  stale = false;
  location.reload();
}

export function sayMoreTime() {
  const refusal = "Not marked, because your time was up. You now have more time: press Check again.";
  for (const entry of outbox.entries()) {
    if (isHere(entry) && entry.outcome === "held") outbox.save({ ...entry, refusal });
  }
}

// With no connection the next page does not open, and then no page is left to send the answers.
const isCutOff = () => outbox.trouble === outbox.NO_REPLY && outbox.waiting().length > 0;

let agreedToLeave = false;
function askToLeave(event, question) {
  agreedToLeave = confirm(question);
  if (!agreedToLeave) event.preventDefault();
}

function warnBeforeLink(event) {
  const link = event.target.closest("a[href]:not([href^='#'], [target])");
  if (!link || event.ctrlKey || event.metaKey || !isCutOff()) return;
  askToLeave(event, `You have ${counted(outbox.waiting())} waiting to be sent, and the server does not reply. If the next page does not open, nothing is sent until you open this site again. Leave anyway?`);
}

function warnBeforeForm(event) {
  const waiting = outbox.waiting();
  const action = event.target.getAttribute("action") ?? "";
  let question;
  if (action.includes("/sign-out") && waiting.length) {
    question = `You have ${counted(waiting)} waiting to be sent. If you sign out, nothing is sent until you sign in again in this browser, and that may be too late. Sign out anyway?`;
  } else if (action.endsWith("/variant") && waiting.some(isHere)) {
    question = `You have ${counted(waiting.filter(isHere))} waiting to be sent. A new variant would stop that. Take one anyway?`;
  } else if (action.endsWith("/help") && waiting.some(isHere) && outbox.trouble) {
    question = `You have ${counted(waiting.filter(isHere))} waiting to be sent. If help has a cost, it applies to answers that arrive later. Ask for help anyway?`;
  }
  if (question) askToLeave(event, question);
}

export function showWaiting() {
  if (!user) return;
  document.addEventListener("outbox:change", () => {
    show();
    reloadIfStale();
  });
  document.addEventListener("outbox:reply", ({ detail: news }) => {
    show();
    const listsScores = !form && document.querySelector("[data-waiting-for]");
    if (listsScores || (news.reload && isHere(news))) reloadSoon();
  });
  document.addEventListener("submit", warnBeforeForm);
  document.addEventListener("click", warnBeforeLink);
  addEventListener("beforeunload", (event) => {
    const wouldBeLost = outbox.lostOnLeaving().some(({ refusal }) => !refusal);
    if (wouldBeLost || (isCutOff() && !agreedToLeave)) event.preventDefault();
    agreedToLeave = false;
  });
}
