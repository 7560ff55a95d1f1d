// Sends each form[data-outbox] so that a lost connection loses nothing.
//
// What is being typed is a draft in localStorage. What was submitted is a letter in IndexedDB,
// which can hold photos, until the server has answered. The server knows a repeat by the form's
// `once` key, so a letter may be sent any number of times, from any tab.
(() => {
  const words = document.currentScript.dataset;
  const RETRY_MS = 15_000;
  const SENT_SHOWN_MS = 30_000;
  const PATIENCE_MS = 20_000;
  const SLOWEST_BYTES_PER_MS = 20;

  const tray = element("div", { className: "outbox d-print-none", ariaLive: "polite" });
  const forms = [...document.querySelectorAll("form[data-outbox]")];
  const blanks = new Map(forms.map((form) => [form, form.cloneNode(true)]));
  const loaded = Date.now();
  const sent = [];
  const inHand = new Set();
  let signedOut = false;
  let flushing = false;

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  function button(text, onclick) {
    return element("button", { type: "button", className: "btn btn-light", onclick }, text);
  }

  // Letters

  const database = new Promise((resolve, reject) => {
    const opening = indexedDB.open("resurs-outbox");
    opening.onupgradeneeded = () => opening.result.createObjectStore("letters", { keyPath: "id" });
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });

  async function stored(method, argument) {
    const transaction = (await database).transaction("letters", "readwrite");
    const request = transaction.objectStore("letters")[method](argument);
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  }

  async function letters() {
    const own = (await stored("getAll")).filter((letter) => letter.user === words.user);
    return own.filter((letter) => !inHand.has(letter.id)).sort((a, b) => a.at - b.at);
  }

  function newKey() {
    return crypto.getRandomValues(new Uint32Array(4)).join("-");
  }

  // Answers {next} if saved, {refusal, form} if refused, and {} if the letter must wait.
  async function send(letter) {
    const body = new FormData();
    for (const [name, value] of letter.fields) body.append(name, value);
    const bytes = letter.fields.reduce((sum, [, value]) => sum + (value.size ?? 0), 0);
    const signal = AbortSignal.timeout(PATIENCE_MS + Math.round(bytes / SLOWEST_BYTES_PER_MS));
    try {
      const token = navigator.onLine && (await freshToken(signal));
      if (!token) return {};
      const waited = Math.max(0, Math.round((Date.now() - letter.at) / 1000));
      const headers = { "X-CSRFToken": token, "X-Outbox-Waited": waited };
      if (!inHand.has(letter.id)) headers["X-Outbox-Unattended"] = "yes";
      const options = { method: "POST", body, headers, signal, redirect: "manual" };
      return await understand(await fetch(letter.action, options));
    } catch {
      return {};
    }
  }

  async function freshToken(signal) {
    const response = await fetch(words.session, { redirect: "manual", signal });
    const session = response.ok ? await response.json() : {};
    signedOut = response.status < 500 && session.user !== words.user;
    return !signedOut && session.token;
  }

  async function understand(response) {
    if (response.status > 500) return {};
    if (!response.ok) return { refusal: words.failed };
    if (response.headers.get("Content-Type").includes("json")) return response.json();
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const form = page.querySelector("form[data-outbox]");
    const causes = [...(form?.querySelectorAll("[role=alert]") ?? [])];
    return { form, refusal: causes.map((cause) => cause.textContent).join(" ") || words.failed };
  }

  async function settle(letter, { next, refusal }) {
    if (next) await stored("delete", letter.id);
    else if (refusal) await stored("put", { ...letter, refusal });
  }

  async function flush() {
    if (flushing) return;
    flushing = true;
    try {
      for (const letter of (await letters()).filter(({ refusal }) => !refusal)) {
        const answer = await send(letter);
        if (!answer.next && !answer.refusal) break;
        await settle(letter, answer);
        if (answer.next) sent.push({ ...letter, answered: Date.now() });
      }
    } finally {
      flushing = false;
    }
    await showTray();
  }

  // The tray

  async function showTray() {
    const lately = sent.filter(({ answered }) => Date.now() - answered < SENT_SHOWN_MS).slice(-3);
    const notes = lately.map((letter) => note(letter, "success", words.sent));
    for (const letter of await letters()) notes.push(noteOnUnsent(letter));
    const text = notes.map((each) => each.textContent).join("");
    if (text !== tray.textContent) tray.replaceChildren(...notes);
  }

  function noteOnUnsent(letter) {
    const link = (text, href) => element("a", { className: "btn btn-primary", href }, text);
    if (letter.refusal) {
      const discard = () => confirm(words.discardQuestion) && stored("delete", letter.id).then(showTray);
      const open = link(words.open, `${letter.action}#letter=${letter.id}`);
      return note(letter, "danger", `${words.refused} ${letter.refusal}`, open, button(words.discard, discard));
    }
    if (!signedOut) return note(letter, "warning", words.waiting);
    const back = encodeURIComponent(location.pathname + location.search);
    return note(letter, "warning", words.signedOut, link(words.signIn, `${words.login}?next=${back}`));
  }

  function note(letter, tone, text, ...actions) {
    const title = element("strong", {}, [letter.title, letter.numbers].filter(Boolean).join(" · "));
    const buttons = element("div", { className: "actions" }, ...actions);
    return element("div", { className: `alert alert-${tone}` }, title, text, buttons);
  }

  // Forms

  function fieldsOf(form) {
    const fields = [...new FormData(form)];
    return fields.filter(([name, value]) => name !== "csrfmiddlewaretoken" && value.size !== 0);
  }

  function fill(form, fields) {
    for (const input of form.elements) {
      if (!input.name || input.type === "hidden") continue;
      const values = fields.filter(([name]) => name === input.name).map(([, value]) => value);
      if (input.type === "file") attach(input, values);
      else if (["radio", "checkbox"].includes(input.type)) input.checked = values.includes(input.value);
      else if (values.length) input.value = values[0];
      if (values.some((value) => value && value !== input.defaultValue)) input.closest("details")?.setAttribute("open", "");
    }
  }

  function attach(input, files) {
    const chosen = new DataTransfer();
    for (const file of files) chosen.items.add(file);
    input.files = chosen.files;
  }

  function draftKey(form) {
    return `resurs-draft:${words.user}:${form.getAttribute("action")}`;
  }

  function keepDraft(form) {
    const draft = textOf(form);
    if (draft === textOf(blanks.get(form))) localStorage.removeItem(draftKey(form));
    else localStorage.setItem(draftKey(form), draft);
  }

  function textOf(form) {
    const texts = fieldsOf(form).filter(([name, value]) => name !== "once" && typeof value === "string");
    return JSON.stringify(texts);
  }

  function clear(form) {
    localStorage.removeItem(draftKey(form));
    form.replaceChildren(...blanks.get(form).cloneNode(true).childNodes);
    form.elements.once.value = newKey();
    keepDateCurrent(form);
  }

  // A page may lie open in a pocket overnight.
  function keepDateCurrent(form) {
    const input = form.querySelector("[data-past]");
    if (!input?.defaultValue || !words.now.startsWith(input.defaultValue)) return;
    if (localStorage.getItem(draftKey(form))) return;
    input.value = new Date(Date.parse(`${words.now}Z`) + Date.now() - loaded).toISOString().slice(0, 10);
  }

  function restoreDraft(form) {
    const draft = localStorage.getItem(draftKey(form));
    if (!draft) return;
    fill(form, JSON.parse(draft));
    if (textOf(form) === textOf(blanks.get(form))) return;
    const className = "draft-note alert alert-info actions align-items-center justify-content-between";
    form.prepend(element("div", { className }, words.restored, button(words.discard, () => clear(form))));
  }

  function showRefusal(form, returned, fields) {
    form.replaceChildren(...returned.childNodes);
    for (const input of form.querySelectorAll("[type=file]")) {
      attach(input, fields.filter(([name]) => name === input.name).map(([, file]) => file));
    }
    keepDraft(form);
    form.querySelector("[role=alert]")?.scrollIntoView({ block: "center" });
  }

  function letterFrom(form) {
    const numbers = [...form.querySelectorAll("[inputmode=decimal]")].map((input) => input.value);
    return {
      id: newKey(),
      at: Date.now(),
      user: words.user,
      action: form.getAttribute("action"),
      title: form.dataset.outbox,
      numbers: numbers.filter(Boolean).slice(0, 5).join("; "),
      fields: fieldsOf(form),
    };
  }

  async function submit(form, letter) {
    inHand.add(letter.id);
    try {
      await stored("put", letter);
    } catch {
      return form.submit(); // The browser has no room, or keeps nothing.
    }
    localStorage.removeItem(draftKey(form));
    const answer = await send(letter);
    if (answer.form) {
      showRefusal(form, answer.form, letter.fields);
      await stored("delete", letter.id);
    } else {
      await settle(letter, answer);
      if (!answer.refusal) clear(form);
    }
    inHand.delete(letter.id);
    if (answer.next) location.assign(answer.next);
    else await showTray();
  }

  async function whileBusy(form, letter) {
    form.ariaBusy = "true";
    try {
      await submit(form, letter);
    } finally {
      form.ariaBusy = null;
    }
  }

  // A refused letter is sent again from its own page, which then shows the server's questions.
  async function openLetter() {
    const letter = (await letters()).find(({ id }) => location.hash === `#letter=${id}`);
    const [form] = forms;
    if (!letter || !form) return;
    history.replaceState(null, "", letter.action);
    fill(form, letter.fields);
    await whileBusy(form, { ...letter, refusal: "" });
  }

  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (!form.dataset.outbox || event.defaultPrevented) return;
    event.preventDefault();
    if (!form.ariaBusy) whileBusy(form, letterFrom(form));
  });
  document.addEventListener("input", ({ target: { form } }) => form?.dataset.outbox && keepDraft(form));
  document.addEventListener("visibilitychange", () => forms.forEach(keepDateCurrent));
  window.addEventListener("hashchange", openLetter);
  window.addEventListener("online", flush);
  setInterval(flush, RETRY_MS);

  document.querySelector("main")?.prepend(tray);
  forms.forEach(restoreDraft);
  openLetter().then(flush);
})();
