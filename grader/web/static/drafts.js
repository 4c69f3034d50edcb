// Keeps what was typed and not yet sent through a reload or a new sign-in, in this tab only.

const isTick = (box) => box.type === "checkbox" || box.type === "radio";

export function keepDrafts(form) {
  if (!form) return;
  const key = `drafts ${form.dataset.drafts}`;
  const boxes = () => [...form.querySelectorAll("[name^='answer.']:enabled")];
  const save = () => {
    const typed = boxes().map((box) => [box.id, isTick(box) ? box.checked : box.value]);
    sessionStorage.setItem(key, JSON.stringify(Object.fromEntries(typed)));
  };
  let typed;
  try {
    typed = JSON.parse(sessionStorage.getItem(key)) ?? {};
  } catch {
    return; // The browser allows no storage.
  }
  for (const box of boxes().filter(({ id }) => id in typed)) {
    if (isTick(box)) box.checked = typed[box.id];
    else if (typed[box.id]) box.value = typed[box.id];
  }
  form.addEventListener("input", save);
  document.addEventListener("change", save);
}
