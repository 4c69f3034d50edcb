// The server's time. The device's own clock may be wrong, so it only measures how long things take.

const JUMP = 1000;
let [steady, wall, slept] = [performance.now(), Date.now(), 0];

// Milliseconds since this page was asked for. The steady clock stops while a device sleeps, and
// the wall clock may be set by hand. If they disagree, take the longer time, and ask the server.
export function elapsed() {
  const jump = Date.now() - wall - (performance.now() - steady);
  [steady, wall] = [performance.now(), Date.now()];
  if (jump > JUMP) slept += jump;
  if (Math.abs(jump) > JUMP) setTimeout(() => document.dispatchEvent(new Event("clock:doubt")));
  return steady + slept;
}

// Count from when the page arrived, since scripts may start much later.
let offset = document.body.dataset.now - (performance.getEntriesByType("navigation")[0]?.responseStart ?? 0);

export const serverTime = () => elapsed() + offset;

// A reply was stamped between the request and now. A slow one thus cannot put the clock back.
export function correct(stamp, askedAt) {
  if (!stamp) return;
  offset = Math.min(Math.max(offset, stamp - elapsed()), stamp - askedAt);
}
