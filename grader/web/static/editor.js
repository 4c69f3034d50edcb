// The editor of problem files: a preview as you type, and saving that never loses the text.

const PAUSE = 400;
const RETRY = 2000;

const byId = (id) => document.getElementById(id);
const [form, text, lines, preview] = ["editor", "text", "lines", "preview"].map(byId);
const { base, seed, csrf_token: token } = form.elements;

// After a post without scripts, the page's text is not one that has been saved.
let saved = "posted" in form.dataset ? null : text.defaultValue;
const opened = { text: text.defaultValue, base: base.value };

// Line numbers

function numberLines() {
  const wanted = text.value.split("\n", Number(lines.dataset.most));
  wanted.forEach((line, index) => {
    const row = lines.children[index] ?? lines.appendChild(document.createElement("div"));
    row.id = `line-${index + 1}`;
    if (row.textContent !== line) row.textContent = line;
  });
  while (lines.children.length > wanted.length) lines.lastChild.remove();
}

function markLine(number) {
  lines.querySelector(".has-error")?.classList.remove("has-error");
  lines.children[number - 1]?.classList.add("has-error");
}

function goToLine(number) {
  const before = text.value.split("\n", number - 1);
  const start = before.reduce((sum, line) => sum + line.length + 1, 0);
  text.focus({ preventScroll: true });
  text.setSelectionRange(start, start);
  lines.children[number - 1]?.scrollIntoView({ block: "center" });
}

// Unsaved text is kept through a reload or a new sign-in, in this tab only.

function draftKey() {
  const query = new URLSearchParams(location.search);
  return `editor ${form.dataset.user} ${location.pathname} ${query.get("version") ?? query.get("example")}`;
}

function storage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null; // The browser allows none, or it is full.
  }
}

function keepDraft() {
  const unsaved = text.value !== saved;
  byId("unsaved").hidden = !unsaved;
  const draft = JSON.stringify({ text: text.value, base: base.value });
  storage((kept) => (unsaved ? kept.setItem(draftKey(), draft) : kept.removeItem(draftKey())));
}

// A draft keeps its base version, so that it is not mistaken for an edit of a newer one.
function load(draft) {
  text.value = draft.text;
  base.value = draft.base;
  changed();
}

// Requests

const parse = (html) => new DOMParser().parseFromString(html, "text/html");
const ask = (url, options) => fetch(url, { headers: { "HX-Request": "true" }, signal: AbortSignal.timeout(90_000), ...options });

// Returns a `page`, or else an `error` message.
async function post(url, fields) {
  const send = () => ask(url, { method: "POST", body: new URLSearchParams({ ...fields, csrf_token: token.value }) });
  try {
    let reply = await send();
    if (reply.status === 400) { // Signing in again has changed the token.
      const fresh = parse(await (await ask(form.action)).text()).querySelector("[name=csrf_token]");
      for (const each of document.getElementsByName("csrf_token")) each.value = fresh?.value ?? each.value;
      reply = await send();
    }
    const body = await reply.text();
    const page = parse(body);
    const plain = reply.headers.get("Content-Type")?.startsWith("text/plain");
    if (!plain && page.getElementById("error")) return { page, status: reply.status, url: reply.url };
    return { error: plain ? body : "The server failed.", status: reply.status };
  } catch {
    return { error: "No reply from the server." };
  }
}

function showError(place, { error, status }) {
  const notice = Object.assign(document.createElement("p"), { className: "notice bad" });
  if (status === 401) {
    const link = Object.assign(document.createElement("a"), { href: form.dataset.signIn, target: "_blank" });
    link.textContent = "Sign in, in a new tab";
    notice.append("You are signed out. ", link, ", then save. Your text is still here.");
  } else notice.append(`${error} Your text is still here.`);
  if (place.textContent !== notice.textContent) place.replaceChildren(notice);
}

// What is unchanged is left alone, so that a screen reader does not say it again.
function replaceFrom(page, id) {
  const [old, fresh] = [byId(id), page.getElementById(id)];
  if (old.innerHTML !== fresh.innerHTML) old.replaceChildren(...fresh.childNodes);
}

// The preview. One request runs at a time, and a reply to older text is dropped.

let timer;
let previewing = false;

function show({ page }) {
  replaceFrom(page, "error");
  markLine(byId("error").querySelector("[data-line]")?.dataset.line);
  const good = page.getElementById("variant");
  if (good) {
    const open = [...preview.querySelectorAll("details")].map((each) => each.open);
    good.querySelectorAll("details").forEach((each, index) => (each.open = open[index]));
    replaceFrom(page, "variant");
  }
  const behind = !good && !preview.querySelector(".empty");
  preview.classList.toggle("is-behind", behind);
  byId("behind").hidden = !behind;
}

function refreshIn(delay) {
  clearTimeout(timer);
  timer = setTimeout(refresh, delay);
}

async function refresh() {
  clearTimeout(timer);
  if (previewing) return;
  previewing = true;
  const sent = { text: text.value, seed: seed.value };
  const reply = await post(form.dataset.preview, sent);
  previewing = false;
  if (sent.text !== text.value || sent.seed !== seed.value) return refreshIn(PAUSE);
  if (reply.page) return show(reply);
  if (reply.status === 409) refreshIn(RETRY);
  if (reply.status !== 401) return showError(byId("error"), reply);
  showError(byId("refusal"), reply);
}

function changed() {
  numberLines();
  keepDraft();
  refreshIn(PAUSE);
}

// Saving stays on the page, so the caret and the undo history stay too.

let saving = false;

async function save(over) {
  if (saving) return;
  saving = true;
  const sent = text.value;
  const reply = await post(form.action, { text: sent, base: over ?? base.value, seed: seed.value, do: "save", form_key: form.elements.form_key.value });
  saving = false;
  if (!reply.page) return showError(byId("refusal"), reply);
  replaceFrom(reply.page, "refusal");
  if (reply.status !== 200) return;
  storage((kept) => kept.removeItem(draftKey()));
  history.replaceState(null, "", reply.url.split("?")[0]);
  saved = sent;
  base.value = new URL(reply.url).searchParams.get("version");
  form.action = location.href;
  keepDraft();
  document.title = reply.page.title;
  byId("restored").hidden = true;
  if (byId("status")) htmx.trigger("#status", "htmx:abort");
  for (const id of ["heading", "record"]) {
    replaceFrom(reply.page, id);
    htmx.process(byId(id));
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const { name, value } = event.submitter ?? {};
  if (value !== "another") return save(name === "over" ? value : null);
  seed.value = Number(seed.value) + 1;
  refresh();
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey) || event.altKey) return;
  event.preventDefault();
  save();
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-line], a[data-seed]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.dataset.line) return goToLine(Number(link.dataset.line));
  seed.value = link.dataset.seed;
  refresh();
  byId("heading").scrollIntoView();
  preview.focus();
});

byId("restored").querySelector("button").addEventListener("click", () => {
  byId("restored").hidden = true;
  load(opened);
  text.focus();
});

text.addEventListener("input", changed);
addEventListener("beforeunload", (event) => text.value !== saved && event.preventDefault());

const draft = saved !== null && storage((kept) => JSON.parse(kept.getItem(draftKey())));
if (text.value !== opened.text) changed(); // Typed before this script had loaded.
else if (draft && draft.text !== saved) {
  byId("restored").hidden = false;
  load(draft);
} else keepDraft();
