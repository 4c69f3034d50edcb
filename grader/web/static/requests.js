// Requests that scripts make by themselves. Every reply corrects the clock.

import { correct, elapsed } from "./clock.js";

const TIMEOUT = 20_000;
const STAMP = "Grader-Time";

// Gives the status, headers and text, or null if our server did not reply. A proxy's error page
// or a wifi's sign-in page has no stamp.
export async function ask(url, { headers, timeout = TIMEOUT, ...options } = {}) {
  const [askedAt, stop] = [elapsed(), new AbortController()];
  const timer = setTimeout(() => stop.abort(), timeout);
  try {
    const reply = await fetch(url, { headers: { "HX-Request": "true", ...headers }, signal: stop.signal, ...options });
    correct(reply.headers.get(STAMP), askedAt);
    return reply.headers.has(STAMP) ? { status: reply.status, headers: reply.headers, text: await reply.text() } : null;
  } catch {
    return null;
  } finally {
    clearTimeout(timer);
  }
}

// Puts each piece of a reply in the place that its id names.
export const swap = (html) => htmx.swap(document.body, html, { swapStyle: "none" });

document.addEventListener("htmx:beforeSend", ({ detail: { xhr } }) => {
  const askedAt = elapsed();
  xhr.addEventListener("load", () => correct(xhr.getResponseHeader(STAMP), askedAt));
});
