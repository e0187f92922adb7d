// Calls to the service. Addresses are relative, so that the page works under any path prefix.

import { byId } from "./dom.js";
import { answer } from "./state.js";

let apiKey = null;
let keyPrompt = null;

export const usesKey = () => apiKey !== null;

export function addressOf(route) {
  const address = new URL(route, document.baseURI);
  address.username = address.password = "";
  return address.href;
}

/** Calls that are refused at the same time share one prompt. The key is kept in memory only. */
function askForKey() {
  const dialog = byId("key-dialog");
  keyPrompt ??= new Promise((resolve) => {
    byId("key-advice").textContent = usesKey()
      ? "That key was refused. Check it and try again."
      : "Whoever runs the service can give you one. It is forgotten when you leave the page.";
    const closed = () => {
      if (dialog.returnValue) apiKey = byId("key").value.trim();
      byId("key").value = "";
      keyPrompt = null;
      resolve(Boolean(dialog.returnValue));
    };
    dialog.addEventListener("close", closed, { once: true });
    dialog.returnValue = "";
    dialog.showModal();
  });
  return keyPrompt;
}

/** Throws an Error with the service's own words, its `errors`, and whether it `isFinal`. */
export async function send(route, { headers, ...options } = {}) {
  const key = usesKey() ? { "X-API-Key": apiKey } : {};
  let response;
  try {
    response = await fetch(addressOf(route), { ...options, headers: { ...headers, ...key } });
  } catch {
    throw new Error("The service could not be reached. Check that it is running.");
  }
  const { ok, status } = response;
  if (status === 401 && (await askForKey())) return send(route, { headers, ...options });
  if (ok) return response;
  const problem = await response.json().catch(() => ({}));
  const error = new Error(problem.detail ?? `The service answered with status ${status}.`);
  throw Object.assign(error, { errors: problem.errors, isFinal: [413, 422].includes(status) });
}

// A call is a `route` and its `entries`, which are [name, value]. A value that is a table goes in
// the form, and any other in the query. A table has a `name`, and its `text` or else a `blob`.

const isTable = ([, value]) => typeof value === "object";
export const tablesIn = ({ entries }) => entries.filter(isTable);
export const blobOf = ({ blob, text }) => blob ?? new Blob([text]);

export function pathOf({ route, entries }, format = "json") {
  const options = entries.filter((entry) => !isTable(entry));
  const ofAnswer = route === "read-table" ? [] : [["format", format]];
  return `${route}?${new URLSearchParams([...options, ...ofAnswer])}`;
}

export function post(call, { format, signal } = {}) {
  const body = new FormData();
  for (const [part, table] of tablesIn(call)) body.append(part, blobOf(table), table.name);
  return send(pathOf(call, format), { method: "POST", body, signal });
}

/** The answer to a call, as `answer` gives it. */
export function called(slot, call, options) {
  return answer(slot, call, async (signal) => (await post(call, { signal })).json(), options);
}

let copies = 0;

/** A copy in memory, which can be sent again even after the file on disk has changed. */
export async function tableOf(file) {
  try {
    const blob = new Blob([await file.arrayBuffer()]);
    // The `id` tells calls apart whose files have one name.
    return { name: file.name, blob, id: ++copies };
  } catch {
    throw new Error(`'${file.name}' could not be opened. Choose a single file, not a folder.`);
  }
}

export async function example(name, title) {
  const text = await (await send(`static/examples/${name}.csv`)).text();
  return { name: `${title} (simulated)`, text, example: name };
}
