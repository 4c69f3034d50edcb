// "None of them" and the other ticks exclude each other.
export default function (root) {
  root.addEventListener("change", ({ target }) => {
    for (const other of root.querySelectorAll("input")) {
      if (target.checked && other !== target && ("alone" in other.dataset || "alone" in target.dataset)) other.checked = false;
    }
  });
}
