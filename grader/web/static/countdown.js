// Counts a sitting down from the seconds that the server gave, so the device's clock may be wrong.

const twoDigits = (number) => String(number).padStart(2, "0");

for (const clock of document.querySelectorAll("[data-seconds-left]")) {
  const end = Date.now() + 1000 * clock.dataset.secondsLeft;
  const tick = () => {
    const left = Math.max(0, Math.floor((end - Date.now()) / 1000));
    const time = `${Math.floor(left / 3600)}:${twoDigits(Math.floor(left / 60) % 60)}:${twoDigits(left % 60)}`;
    clock.textContent = left ? `${time} left` : "Time is up.";
    if (left) setTimeout(tick, 500);
  };
  tick();
  // A pinned figure, and a box that takes the focus, stay clear of the clock.
  new ResizeObserver(([{ target }]) => {
    document.documentElement.style.setProperty("--clock", `${target.offsetHeight}px`);
  }).observe(clock.parentElement);
}
