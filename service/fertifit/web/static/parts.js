// The pieces that results are made of.

import { button, el } from "./dom.js";
import { agesOf, counted, MISSING } from "./format.js";
import { titleOf } from "./state.js";

const ROWS_AT_FIRST = 50;

/** A message of the service, with its `field names` set as code. */
export const prose = (text) =>
  text.split(/`([\w/= -]+)`/).map((piece, place) => (place % 2 ? el("code", {}, piece) : piece));

/** Puts curves' titles for their names, but not in code, nor for `beta`, which may be a word. */
export const withTitles = (text) => text.replace(/`[^`]*`|\b[a-z]+(_[a-z0-9]+)+\b/g, titleOf);

/** A note says how the work was done. Anything else among `warnings` is a warning to act on. */
export const isNote = ({ severity }) => severity === "note";

export const warningsOf = ({ warnings }) => warnings.filter((notice) => !isNote(notice));

/** A list of notices, the warnings first. */
export function notices(all) {
  const ordered = [...all].sort((one, other) => isNote(one) - isNote(other));
  const items = ordered.map((notice) =>
    isNote(notice)
      ? el("li.notice.note", {}, el("strong", {}, "Note: "), prose(withTitles(notice.message)))
      : el("li.notice", {}, el("strong", {}, "Warning: "), prose(withTitles(notice.message))),
  );
  return items.length > 0 && el("ul.notices", { "aria-label": "Warnings and notes" }, items);
}

/** Names the schedule and the ages that a pointer into `request` leads to. */
function placeOf(pointer, request) {
  const names = [];
  let node = request;
  for (const step of pointer.split("/").slice(1)) {
    node = node?.[step];
    names.push(node?.label ?? node?.year, node?.age != null && `age ${agesOf(node)}`);
  }
  return names.filter(Boolean).join(", ");
}

export function failure(error, request) {
  const places = new Set((error.errors ?? []).map(({ pointer }) => placeOf(pointer, request)));
  const place = [...places].filter(Boolean).slice(0, 4).join("; ");
  const heading = el("strong", {}, place ? `${place}: ` : "");
  return el("p.notice.error", { role: "alert" }, heading, prose(error.message));
}

/** `items` are [name, value, ...notes]. */
export function keyFigures(items) {
  const tile = ([name, value, ...notes]) =>
    el(
      "div",
      {},
      el("dt", {}, name),
      el(
        "dd",
        {},
        el("strong", {}, value),
        notes.map((note) => note && el("small", {}, note)),
      ),
    );
  return el("dl.figures", {}, items.map(tile));
}

export function facts(pairs) {
  const known = pairs.filter(([, value]) => value != null && value !== MISSING);
  return el(
    "dl.facts",
    {},
    known.map(([name, value]) => el("div", {}, el("dt", {}, name), el("dd", {}, value))),
  );
}

/** `words` lists the columns that hold text, not figures. Columns without content are left out. */
export function table(caption, headers, rows, words = [0]) {
  const kept = [...headers.keys()].filter((n) => rows.some((row) => row[n] && row[n] !== MISSING));
  const cell = (tag, n, scope, content) =>
    el(words.includes(n) ? `${tag}.words` : tag, { scope }, content);
  const line = (row) =>
    el(
      "tr",
      {},
      kept.map((n) => (n === kept[0] ? cell("th", n, "row", row[n]) : cell("td", n, null, row[n]))),
    );
  const body = el("tbody", {}, rows.slice(0, ROWS_AT_FIRST).map(line));
  const head = el(
    "thead",
    {},
    el(
      "tr",
      {},
      kept.map((n) => cell("th", n, "col", headers[n])),
    ),
  );
  const region = el(
    "div.scroll",
    { role: "region", "aria-label": caption, tabindex: 0 },
    el("table", {}, head, body),
  );
  const showAll = ({ target }) => {
    for (const row of rows.slice(ROWS_AT_FIRST)) body.append(line(row));
    region.focus();
    target.remove();
  };
  const more =
    rows.length > ROWS_AT_FIRST &&
    button(`Show all ${counted(rows.length, "row")}`, showAll, ".link");
  return el("div", {}, el("h3", {}, caption), region, more && el("p.more", {}, more));
}

export const folded = (title, ...content) =>
  el("details", {}, el("summary", {}, title), el("div.stack.close", {}, content));
