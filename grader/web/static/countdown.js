// Counts a sitting down by the server's time. Replies and a poll bring any change to its end.

import { elapsed, serverTime } from "./clock.js";
import { ask, swap } from "./requests.js";
import { reloadSoon, sayMoreTime } from "./waiting.js";

const [POLL, POLL_NEAR_THE_END, SLOW_START] = [30_000, 10_000, 2000];
const [NEAR_BEFORE, NEAR_AFTER] = [300_000, 3_600_000];

const box = document.getElementById("countdown");
const twoDigits = (number) => String(number).padStart(2, "0");
let [polledAt, wasRunning] = [elapsed(), false];

async function poll() {
  polledAt = elapsed();
  const reply = await ask(box.dataset.poll);
  if (reply?.status !== 200) return;
  swap(reply.text);
  // This page was made after the end, and now there is more time.
  if (box.querySelector("[role=timer]") && document.querySelector("[data-over]")) reloadSoon();
}

function tick() {
  const timer = box.querySelector("[role=timer]");
  const remaining = box.querySelector("[data-ends]")?.dataset.ends - serverTime();
  const left = timer ? Math.max(0, Math.floor(remaining / 1000)) : 0;
  const time = `${Math.floor(left / 3600)}:${twoDigits(Math.floor(left / 60) % 60)}:${twoDigits(left % 60)}`;
  if (timer) timer.textContent = left ? `${time} left` : "Time is up.";
  const isNear = -NEAR_AFTER < remaining && remaining < NEAR_BEFORE;
  const isDue = elapsed() - polledAt > (isNear ? POLL_NEAR_THE_END : POLL);
  const justEnded = wasRunning && !left;
  if (left && !wasRunning) sayMoreTime();
  wasRunning = left > 0;
  if (justEnded || (isDue && !document.hidden)) poll();
}

setInterval(tick, 250);
tick();
document.addEventListener("htmx:oobAfterSwap", tick);
document.addEventListener("clock:doubt", poll);
document.addEventListener("outbox:reply", ({ detail }) => detail.html || poll());
document.addEventListener("visibilitychange", () => document.hidden || poll());
addEventListener("online", poll);
addEventListener("pageshow", ({ persisted }) => persisted && poll());
// A page that came slowly, or from the browser's history, may hold an old time.
if (elapsed() > SLOW_START || performance.getEntriesByType("navigation")[0]?.type === "back_forward") poll();

// A pinned figure, and a box that takes the focus, stay clear of the clock.
new ResizeObserver(() => document.documentElement.style.setProperty("--clock", `${box.offsetHeight}px`)).observe(box);
