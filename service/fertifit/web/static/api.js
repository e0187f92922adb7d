// Calls to the service. Addresses are relative, so that the page works under any path prefix.

import { byId } from "./dom.js";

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

/** Throws an Error with the service's own words, and its `errors`. */
export async function send(route, { headers, ...options } = {}) {
  const key = usesKey() ? { "X-API-Key": apiKey } : {};
  let response;
  try {
    response = await fetch(addressOf(route), { ...options, headers: { ...headers, ...key } });
  } catch (error) {
    if (error.name === "AbortError") throw error;
    throw new Error("The service could not be reached. Check that it is running, and try again.");
  }
  if (response.status === 401 && (await askForKey())) return send(route, { headers, ...options });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  const detail =
    problem.detail ?? `The service answered with status ${response.status}. Try again.`;
  throw Object.assign(new Error(detail), { errors: problem.errors });
}

export const withoutNulls = (request) => JSON.stringify(request, (_, value) => value ?? undefined);

export function post(route, request, { accept = "application/json", signal } = {}) {
  const headers = { "Content-Type": "application/json", Accept: accept };
  return send(route, { method: "POST", headers, body: withoutNulls(request), signal });
}

/** `options` are [name, value] pairs of /read-table's query. */
export async function readTable({ file, exposure, layout, options = [] }, signal) {
  let body = file;
  let headers = { "Content-Type": "application/octet-stream" };
  if (exposure || layout) {
    body = new FormData();
    body.append("file", file);
    if (exposure) body.append("exposure", exposure);
    if (layout) body.append("layout", layout);
    headers = {};
  }
  const route = `read-table?${new URLSearchParams(options)}`;
  return (await send(route, { method: "POST", headers, body, signal })).json();
}

/** A copy in memory, which can be sent again even after the file on disk has changed. */
export async function snapshot(file) {
  try {
    return new File([await file.arrayBuffer()], file.name);
  } catch {
    throw new Error(`'${file.name}' could not be opened. Choose a single file, not a folder.`);
  }
}

export async function example(name, title) {
  return new File([await (await send(`static/examples/${name}.csv`)).blob()], title);
}
