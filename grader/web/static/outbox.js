// Checked answers, kept in the browser and sent in order until the server acknowledges them.
//
// An entry has a `key`, a `url` and the `fields` to post. If the server will not mark it, it stays
// with a `refusal` until the student closes it. Each entry is an item of its own in storage, so
// two tabs never write over each other.

import { serverTime } from "./clock.js";
import { ask } from "./requests.js";

const DAYS = 14;
const UNREAD = "Not read; no attempt used. Open the problem to see what to change.";
const [FIRST_PAUSE, LONGEST_PAUSE, LONGEST_TURN] = [1000, 10_000, 25_000];

const { user, session: sessionUrl } = document.body.dataset;
const mine = `outbox ${user} `;
const otherTabs = window.BroadcastChannel && new BroadcastChannel(mine);
const inMemory = new Map();
const stores = ["localStorage", "sessionStorage"].flatMap((name) => {
  try {
    window[name].removeItem(mine);
    return window[name];
  } catch {
    return []; // The browser allows no storage.
  }
});

// Why the last try failed, or null if it did not.
export let trouble = null;
export const SIGNED_OUT = "You are signed out.";
export const NO_REPLY = "No reply from the server.";
const SERVER_FAILED = "The server cannot take answers just now.";

function troubleWith(reply) {
  if (!reply) return NO_REPLY;
  return { 400: reply.text, 401: SIGNED_OUT }[reply.status] ?? SERVER_FAILED;
}

const announce = (name, detail) => document.dispatchEvent(new CustomEvent(`outbox:${name}`, { detail }));

function stored(prefix) {
  return stores.flatMap((store) =>
    Object.keys(store).filter((name) => name.startsWith(prefix)).flatMap((name) => {
      try {
        const entry = JSON.parse(store.getItem(name));
        return entry.key ? { store, name, entry } : [];
      } catch {
        return []; // Another tab has just removed it.
      }
    }));
}

export const entries = () => [...stored(mine).map(({ entry }) => entry), ...inMemory.values()].sort((a, b) => a.order - b.order);
export const waiting = () => entries().filter((entry) => !entry.refusal);
export const lostOnLeaving = () => [...inMemory.values()];

export function remove({ key }) {
  for (const store of stores) store.removeItem(mine + key);
  inMemory.delete(key);
  announce("change");
}

export function save(entry) {
  const saved = stores.some((store) => {
    try {
      store.setItem(mine + entry.key, JSON.stringify(entry));
      return true;
    } catch {
      store.removeItem(mine + entry.key); // It is full, and must not keep an older copy.
      return false;
    }
  });
  if (saved) inMemory.delete(entry.key);
  else inMemory.set(entry.key, entry);
  announce("change");
}

export function add(entry) {
  const key = [...crypto.getRandomValues(new Uint32Array(4))].map((each) => each.toString(36)).join("-");
  const checkedAt = Math.round(serverTime());
  save({ ...entry, key, checkedAt, order: Math.max(checkedAt, ...entries().map(({ order }) => order + 1)) });
}

// Anyone's old entries are deleted. Their owner sees them one last time.
function expire() {
  for (const { store, name, entry } of stored("outbox ")) {
    if (serverTime() - entry.checkedAt < DAYS * 86_400_000) continue;
    store.removeItem(name);
    if (name.startsWith(mine) && !entry.refusal) inMemory.set(entry.key, { ...entry, refusal: `Not sent: it waited for more than ${DAYS} days.` });
  }
}

const tokens = () => document.querySelectorAll("[name=csrf_token]");

function post({ url, key, fields, checkedAt }) {
  const more = { csrf_token: tokens()[0].value, user, checked_at: new Date(checkedAt).toISOString() };
  const body = new URLSearchParams([...fields, ...Object.entries(more)]);
  return ask(url, { method: "POST", body, headers: { "Idempotency-Key": key } });
}

// A new sign-in makes this page's token stale. Returns the trouble, if there is any.
async function renewToken() {
  const reply = await ask(sessionUrl);
  if (reply?.status !== 200) return troubleWith(reply);
  const session = JSON.parse(reply.text);
  if (String(session.user) !== user) return SIGNED_OUT;
  for (const input of tokens()) input.value = session.csrf_token;
  return null;
}

// The outcome is "marked", "unread", "held" or "refused". A student who has left the problem
// must still learn that an answer could not be read.
function settle(entry, outcome, { text, headers }) {
  const isStored = outcome === "marked" || outcome === "unread";
  const news = { url: entry.url, html: isStored ? text : "", reload: headers.has("HX-Refresh") };
  if (!isStored) save({ ...entry, refusal: text, outcome });
  else if (outcome === "unread" && location.pathname !== entry.url) save({ ...entry, refusal: UNREAD, outcome });
  else remove(entry);
  announce("reply", news);
  otherTabs?.postMessage(news);
}

// Only a reply that names its outcome settles an entry. After any other, it is sent again.
async function sendAll() {
  const stuck = new Set(); // A problem on which the server fails must not hold up the others.
  for (let entry; (entry = waiting().find(({ url }) => !stuck.has(url))); ) {
    let reply = await post(entry);
    if (reply?.status === 400) {
      const failure = await renewToken();
      if (failure) return failure;
      reply = await post(entry);
    }
    const outcome = reply?.headers.get("Grader-Outcome");
    if (outcome) {
      trouble = null;
      settle(entry, outcome, reply);
    } else if (reply?.status === 500) stuck.add(entry.url);
    else return troubleWith(reply);
  }
  return stuck.size ? SERVER_FAILED : null;
}

// Tabs take turns. Where there are no locks, or a tab hangs, two may send the same entry. Each
// still sends only the oldest, and the server stores a key once.
async function inTurn(work) {
  try {
    return await navigator.locks.request(mine, { signal: AbortSignal.timeout(LONGEST_TURN) }, work);
  } catch {
    return work();
  }
}

let [sending, pause, timer] = [false, FIRST_PAUSE, null];

export async function send() {
  if (sending || !waiting().length) return;
  clearTimeout(timer);
  sending = true;
  trouble = await inTurn(sendAll).catch(() => SERVER_FAILED);
  sending = false;
  pause = trouble ? Math.min(2 * pause, LONGEST_PAUSE) : FIRST_PAUSE;
  timer = setTimeout(send, pause * (0.5 + Math.random() / 2)); // A class does not retry in step.
  announce("change");
}

export function start() {
  expire();
  if (!user) return;
  // A problem's own page shows what the server has stored or held, and what became of it.
  for (const entry of entries()) {
    if (entry.url === location.pathname && ["unread", "held"].includes(entry.outcome)) remove(entry);
  }
  otherTabs?.addEventListener("message", ({ data }) => announce("reply", data));
  addEventListener("storage", () => {
    announce("change");
    clearTimeout(timer);
    timer = setTimeout(send, FIRST_PAUSE); // The tab that added an entry may close.
  });
  for (const name of ["online", "focus", "pageshow"]) addEventListener(name, send);
  document.addEventListener("visibilitychange", send);
  announce("change");
  send();
}
