// A mechanic's entry is kept in the browser first, and stays there until the server has answered for it.
// Its state is "draft" (typed, no button pressed), "waiting" or "refused". Sending one twice is harmless.
const floor = document.getElementById("floor");
const prefix = `entry:${floor.dataset.depot}:`;
const forms = new Map([...document.querySelectorAll("form.entry")].map((form) => [prefix + form.elements.job.value, form]));
const who = document.getElementById("who");
const finish = document.getElementById("finish");
const RETRY_MS = 3000;
const PATIENCE_MS = 15000;
let sending = false;
let trouble = null; // the id of the notice that says why entries are waiting

const kept = (key) => JSON.parse(localStorage.getItem(key));
const keep = (key, entry) => localStorage.setItem(key, JSON.stringify(entry));

function entries(state) {
  const all = Object.keys(localStorage).filter((key) => key.startsWith(prefix)).map((key) => [key, kept(key)]);
  return all.filter(([, entry]) => entry.state === state).sort(([, a], [, b]) => a.at - b.at);
}

function typedIn(form) {
  const fields = Object.fromEntries(new FormData(form));
  delete fields.csrfmiddlewaretoken;
  return fields;
}

// The draft has a key of its own, so that typing on does not withdraw an entry that is waiting.
const draftKey = (key) => `${key}:draft`;

function enter(event) {
  const form = event.target;
  const key = prefix + form.elements.job.value;
  const { name, value, textContent } = event.submitter;
  const fields = { ...typedIn(form), [name]: value, who: who.value.trim() || floor.dataset.login };
  const readings = Object.keys(fields).filter((field) => field.startsWith("reading:") && fields[field]);
  const words = [textContent, fields.fault, fields.note, ...readings.map((field) => `${field.slice(8)}: ${fields[field]}`)];
  // If the browser cannot keep it, this throws, and the form is sent in the ordinary way.
  keep(key, {
    state: "waiting", at: Date.now(), fields, url: form.getAttribute("action"), card: location.pathname,
    title: form.dataset.title, words: words.filter(Boolean).join(" · "),
  });
  event.preventDefault();
  localStorage.removeItem(draftKey(key));
  sendAll();
}

async function send(entry) {
  const waited = Math.max(Math.round((Date.now() - entry.at) / 1000), 0);
  const reply = await fetch(entry.url, {
    method: "POST",
    body: new URLSearchParams({ ...entry.fields, waited }),
    headers: { Accept: "application/json", "X-CSRFToken": floor.dataset.token },
    signal: AbortSignal.timeout?.(PATIENCE_MS),
  });
  if (reply.redirected || reply.status === 403) throw "logged-out";
  if (reply.status === 404) return { problem: floor.dataset.gone, seen: "" };
  return reply.json();
}

function settle(key, sent, answer) {
  const entry = kept(key);
  const form = forms.get(key);
  if (entry?.at === sent.at) {
    if (answer.problem) keep(key, { ...entry, state: "refused", problem: answer.problem });
    else localStorage.removeItem(key);
  }
  // What was entered since then corrects the entry that has just been stored.
  for (const later of answer.problem ? [] : [key, draftKey(key)].filter(kept)) {
    const { fields, ...rest } = kept(later);
    keep(later, { ...rest, fields: { ...fields, seen: answer.seen } });
  }
  if (!form) return;
  form.elements.seen.value = answer.seen;
  const verdict = form.querySelector(".verdict");
  if (answer.verdict) verdict.innerHTML = answer.verdict;
  else verdict.textContent = answer.problem;
  if (answer.problem) verdict.scrollIntoView({ block: "nearest" });
  if (answer.next) location.assign(answer.next);
}

async function sendAll() {
  show();
  if (sending) return;
  sending = true;
  try {
    for (let next; (next = entries("waiting")[0]); show()) {
      settle(...next, await send(next[1]));
      trouble = null;
    }
  } catch (cause) {
    trouble = cause === "logged-out" ? cause : "waiting";
  } finally {
    sending = false;
    show();
  }
}

function show() {
  const waiting = entries("waiting");
  for (const notice of document.querySelectorAll("#outbox > p")) notice.hidden = !waiting.length || notice.id !== trouble;
  document.querySelector("#waiting strong").textContent = `(${waiting.length})`;
  const open = [];
  for (const [key, form] of forms) {
    const state = kept(key)?.state;
    const entered = state ? state === "waiting" : Boolean(form.elements.seen.value);
    const answered = entered && !kept(draftKey(key));
    form.classList.toggle("waiting", state === "waiting");
    form.classList.toggle("answered", answered);
    if (!answered) open.push(form);
  }
  // The last job's button closes the order too, which keeps a clean card to one tap a job.
  for (const form of forms.values()) {
    const last = Boolean(finish) && open.length === 1 && open[0] === form;
    form.elements.finish.hidden = !last;
    form.querySelector("[name=outcome][value=done]").hidden = last;
  }
  if (finish) finish.hidden = open.length > 0 || waiting.some(([key]) => forms.has(key));
  showRefused();
}

let shownRefused;

function showRefused() {
  const refused = entries("refused").filter(([key]) => !forms.get(key)?.querySelector(".verdict .error"));
  if (shownRefused === (shownRefused = JSON.stringify(refused))) return;
  document.getElementById("refused").replaceChildren(...refused.map(([key, entry]) => {
    const notice = document.getElementById("refusal-of-entry").content.cloneNode(true);
    Object.assign(notice.querySelector("a"), { href: entry.card, textContent: entry.title });
    notice.querySelector(".typed").textContent = entry.words;
    notice.querySelector(".why").textContent = entry.problem;
    notice.querySelector("button").onclick = () => {
      localStorage.removeItem(key);
      location.reload();
    };
    return notice;
  }));
}

function markLimits(form) {
  for (const input of form.querySelectorAll("[data-lower]")) {
    const [value, lower, upper] = [input.value, input.dataset.lower, input.dataset.upper].map(parseFloat);
    input.parentElement.classList.toggle("past", value < lower || value > upper);
  }
}

function restore(key, form) {
  for (const [name, value] of Object.entries((kept(draftKey(key)) ?? kept(key))?.fields ?? {})) {
    const field = form.elements[name];
    if (!field?.matches?.("input, select, textarea") || field.value === value) continue;
    field.value = value;
    field.closest("details")?.setAttribute("open", "");
  }
}

for (const [key, form] of forms) {
  restore(key, form);
  markLimits(form);
  form.addEventListener("submit", enter);
  form.addEventListener("input", () => {
    markLimits(form);
    keep(draftKey(key), { state: "draft", at: Date.now(), fields: typedIn(form) });
    show();
  });
}
if (who) {
  const key = `who:${floor.dataset.login}`;
  who.value = sessionStorage.getItem(key) ?? "";
  who.addEventListener("input", () => sessionStorage.setItem(key, who.value));
}
for (const [key, draft] of entries("draft")) {
  if (Date.now() - draft.at > 7 * 24 * 3600 * 1000) localStorage.removeItem(key);
}
window.addEventListener("online", sendAll);
setInterval(sendAll, RETRY_MS);
sendAll();
