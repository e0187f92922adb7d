// The same call as curl, Python or R. The API key itself is never written out.

import { addressOf, pathOf, tablesIn, usesKey } from "./api.js";

const LONGEST_INLINE = 20_000;

/** Each `part` of the form. Short cells stand in the code as `text`; a file has a `path`. */
export function partsOf(call) {
  const tables = tablesIn(call);
  return tables.map(([part, table], place) => {
    if (table.text?.length <= LONGEST_INLINE) return { part, text: table.text };
    const isTaken = tables.slice(0, place).some(([, other]) => other.name === table.name);
    const path = table.blob ? `${isTaken ? `${part}-` : ""}${table.name}` : `${part}.txt`;
    return { part, table, path };
  });
}

const lines = (...parts) =>
  parts
    .flat()
    .filter((part) => part !== false)
    .join("\n");
const address = (call) => addressOf(pathOf(call));
// Python and R read a string of JSON as their own.
const quoted = JSON.stringify;

function curl(call) {
  const word = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const form = ({ part, text, path }) =>
    path
      ? `--form ${word(`${part}=@${quoted(path)}`)}`
      : `--form-string ${word(`${part}=${text}`)}`;
  const key = usesKey() ? ['--header "X-API-Key: $FERTIFIT_API_KEY"'] : [];
  const start = `curl --fail-with-body ${word(address(call))}`;
  return [start, ...key, ...partsOf(call).map(form)].join(" \\\n  ");
}

function python(call) {
  const file = ({ part, text, path }) =>
    `        "${part}": ${path ? `open(${quoted(path)}, "rb")` : quoted(text)},`;
  return lines(
    usesKey() && "import os",
    "import requests",
    "",
    "response = requests.post(",
    `    ${quoted(address(call))},`,
    usesKey() && '    headers={"X-API-Key": os.environ["FERTIFIT_API_KEY"]},',
    ["    files={", ...partsOf(call).map(file), "    },"],
    ")",
    "response.raise_for_status()",
    "result = response.json()",
  );
}

function r(call) {
  const file = ({ part, text, path }) =>
    `    ${part} = ${path ? `curl::form_file(${quoted(path)})` : quoted(text)}`;
  return lines(
    "library(httr2)",
    "",
    `result <- request(${quoted(address(call))}) |>`,
    usesKey() && '  req_headers("X-API-Key" = Sys.getenv("FERTIFIT_API_KEY")) |>',
    ["  req_body_multipart(", partsOf(call).map(file).join(",\n"), "  ) |>"],
    "  req_perform() |>",
    "  resp_body_json(simplifyVector = TRUE)",
  );
}

export const LANGUAGES = { curl, Python: python, R: r };
