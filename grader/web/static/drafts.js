// What is in a part's boxes but not on the server. It is flagged, and kept through a reply, a
// reload or a new sign-in, in this tab only.

export const isTick = (box) => box.type === "checkbox" || box.type === "radio";
export const boxesOf = (part) => [...part.querySelectorAll("[name^='answer.']:enabled")];
const held = (box) => box[isTick(box) ? "checked" : "value"];
export const valuesOf = (part) => Object.fromEntries(boxesOf(part).map((box) => [box.id, held(box)]));

// The server fills each box with what it last received.
function received(box) {
  if (box.options) return ([...box.options].find((each) => each.defaultSelected) ?? box.options[0]).value;
  return isTick(box) ? box.defaultChecked : box.defaultValue;
}

export class Drafts {
  // `inOutbox` gives the values of a part's newest answer in the outbox, if it has one.
  constructor(form, inOutbox) {
    Object.assign(this, { form, inOutbox, key: `drafts by part ${form.dataset.drafts}`, drafts: new Map() });
    try {
      this.drafts = new Map(JSON.parse(sessionStorage.getItem(this.key)));
    } catch {
      // The browser allows no storage.
    }
    // On the document, this runs after the tick boxes have cleared each other.
    for (const name of ["input", "change"]) {
      document.addEventListener(name, ({ target }) => {
        // A text box reports a change when it loses the focus, which may be after its Check.
        if (name === "change" && !isTick(target)) return;
        const part = target.closest("[data-part]");
        if (part && !this.restoring) this.edited(part);
      });
    }
    for (const part of form.querySelectorAll("[data-part]")) this.keepEarlyText(part);
    this.restore();
  }

  // On a slow connection, a student may type before this script arrives.
  keepEarlyText(part) {
    const early = boxesOf(part).filter((box) => held(box) !== received(box));
    if (!early.length) return;
    const typed = early.some(isTick) ? valuesOf(part) : Object.fromEntries(early.map((box) => [box.id, held(box)]));
    this.drafts.set(part.dataset.part, { values: { ...this.wanted(part), ...typed } });
    this.save();
  }

  differs(part) {
    const sent = this.inOutbox(part);
    return boxesOf(part).some((box) => held(box) !== (sent?.[box.id] ?? received(box)));
  }

  edited(part) {
    const differs = this.differs(part);
    part.classList.toggle("edited", differs);
    if (differs) this.drafts.set(part.dataset.part, { values: valuesOf(part) });
    else this.drafts.delete(part.dataset.part);
    this.save();
  }

  // A draft that has been checked lasts only until the server has another try at its part.
  checked(part) {
    this.drafts.set(part.dataset.part, { values: valuesOf(part), tries: part.dataset.tries });
    this.save();
  }

  save() {
    try {
      sessionStorage.setItem(this.key, JSON.stringify([...this.drafts]));
    } catch {
      // They last as long as the page.
    }
  }

  wanted(part) {
    const draft = this.drafts.get(part.dataset.part);
    if (draft && !draft.tries) return draft.values;
    return this.inOutbox(part) ?? (draft?.tries === part.dataset.tries ? draft.values : {});
  }

  restore() {
    this.restoring = true;
    for (const part of this.form.querySelectorAll("[data-part]")) {
      const values = this.wanted(part);
      const changed = boxesOf(part).filter((box) => box.id in values && values[box.id] !== held(box));
      for (const box of changed) box[isTick(box) ? "checked" : "value"] = values[box.id];
      for (const box of changed) box.dispatchEvent(new Event("input", { bubbles: true }));
      part.classList.toggle("edited", this.differs(part));
    }
    this.restoring = false;
  }
}
