// The same call as curl, Python or R.

import { addressOf, usesKey, withoutNulls } from "./api.js";

export const REQUEST_FILE = "request.json";
const LONGEST_INLINE = 100_000;

/** Indented, with each row on a line of its own. `word` spells true and false. */
function literal(value, word, indent = "") {
  if (typeof value === "boolean") return word(value);
  if (typeof value !== "object") return JSON.stringify(value);
  const isList = Array.isArray(value);
  const [open, close] = isList ? "[]" : "{}";
  const inner = `${indent}  `;
  const items = Object.entries(value).map(
    ([key, item]) => (isList ? "" : `${JSON.stringify(key)}: `) + literal(item, word, inner),
  );
  if (Object.values(value).every((item) => typeof item !== "object"))
    return open + items.join(", ") + close;
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}

const lines = (...parts) => parts.filter((part) => part !== false).join("\n");

function curl(address, request) {
  return lines(
    `curl --fail-with-body '${address.replaceAll("'", "%27")}' \\`,
    usesKey() && '  --header "X-API-Key: $FERTIFIT_API_KEY" \\',
    "  --header 'Content-Type: application/json' \\",
    request
      ? `  --data-binary @- <<'JSON'\n${literal(request, String)}\nJSON`
      : `  --data-binary @${REQUEST_FILE}`,
  );
}

function python(address, request) {
  const key = usesKey() ? ', headers={"X-API-Key": os.environ["FERTIFIT_API_KEY"]}' : "";
  return lines(
    !request && "import json",
    usesKey() && "import os",
    "import requests",
    "",
    request
      ? `request = ${literal(request, (flag) => (flag ? "True" : "False"))}`
      : `with open("${REQUEST_FILE}", encoding="utf-8") as file:\n    request = json.load(file)`,
    `response = requests.post("${address}", json=request${key})`,
    "response.raise_for_status()",
    "result = response.json()",
  );
}

function rawString(text) {
  let dashes = "";
  while (text.includes(`)${dashes}"`)) dashes += "-";
  return `r"${dashes}(${text})${dashes}"`;
}

function r(address, request) {
  return lines(
    "library(httr2)",
    "",
    request ? `body <- ${rawString(literal(request, String))}` : false,
    `result <- request("${address}") |>`,
    usesKey() && '  req_headers("X-API-Key" = Sys.getenv("FERTIFIT_API_KEY")) |>',
    request
      ? '  req_body_raw(body, "application/json") |>'
      : `  req_body_file("${REQUEST_FILE}", "application/json") |>`,
    "  req_perform() |>",
    "  resp_body_json(simplifyVector = TRUE)",
  );
}

export const LANGUAGES = { curl, Python: python, R: r };

/** A long request is read from a file. The key itself is never written out. */
export function snippet(language, route, request) {
  const json = withoutNulls(request);
  const needsFile = json.length > LONGEST_INLINE;
  return {
    needsFile,
    code: LANGUAGES[language](addressOf(route), needsFile ? null : JSON.parse(json)),
  };
}
