// The service's messages in the page's own words, with their remedies as buttons.
//
// A message puts the names of fields, values and routes in backticks.

import { anyControl, ownControl } from "./controls.js";
import { button, el } from "./dom.js";
import { agesOf, counted } from "./format.js";
import { folded } from "./parts.js";
import { modelNamed, titleOf } from "./state.js";

// Fields of a row or of a result, which no control sets.
const WORDS = new Map([
  ["base", "the rates"],
  ["cohorts", "the cohorts"],
  ["error", "remarks"],
  ["exposure", "women"],
  ["history", "the past rates"],
  ["keys", "names"],
  ["layout", "the saved layout"],
  ["population", "the women"],
  ["population_multiplier", "“Multiply the counts by”, in the reading of the women,"],
  ["population_select", "“Keep only”, in the reading of the women"],
  ["prepared", "“prepared”, in the workbook,"],
  ["recode", "the command line’s --recode"],
  ["rows", "the ages"],
  ["tfr", "total fertility"],
  ["tfr_lower", "the lowest total fertility"],
  ["tfr_upper", "the highest total fertility"],
  ["to_check", "“Records to check”"],
]);

/** Puts curves' titles for their names, but not for `beta`, which may be a word. */
const withTitles = (text) => text.replace(/\b[a-z]+(_[a-z0-9]+)+\b/g, titleOf);

/** The pieces of a message, and the `remedies` that it names: [label, action]. */
function worded(message) {
  const pieces = withoutAsides(message).split(/`([^`]+)`/);
  const remedies = new Map();
  const offer = (control, value, text) => {
    if (control.set && value !== control.value) {
      remedies.set(`${control.label}: ${text}`, () => control.set(value));
    }
  };
  let last = null;
  const content = pieces.map((name, place) => {
    if (place % 2 === 0) return withTitles(name);
    const holder = [last, ownControl("model"), ownControl("estimator")].find((control) =>
      control?.choices?.has(name),
    );
    if (holder) {
      const sentence = pieces.slice(0, place).join("").split(". ").at(-1);
      if (/\b(set|use|fit|name|choose)\b/i.test(sentence))
        offer(holder, name, holder.choices.get(name));
      return `“${holder.choices.get(name)}”`;
    }
    const control = ownControl(name) ?? (!WORDS.has(name) && anyControl(name));
    if (!control) return WORDS.get(name) ?? (modelNamed(name) ? titleOf(name) : spaced(name));
    last = control;
    const [, number] = pieces[place + 1].match(/^ to (\d+)\b/) ?? [];
    if (number && /\bset $/i.test(pieces[place - 1])) offer(control, number, number);
    return button(`“${control.label}”`, control.reveal, ".link.inline");
  });
  return { content, remedies: [...remedies] };
}

const spaced = (name) => name.replaceAll("_", " ");

/** The service gives the name of smoothed rates for programs, after the words for people. */
const withoutAsides = (message) => message.replace(/smoothed rates \((`\w+`)\)/gi, "$1");

export const prose = (message) => worded(message).content;

function withRemedies(message) {
  const { content, remedies } = worded(message);
  const buttons = remedies.map(([label, action]) => button(label, action, ".small"));
  return [content, buttons.length > 0 && el("span.actions.remedies", {}, buttons)];
}

/** A note says how the work was done. Anything else among `warnings` is a warning to act on. */
export const isNote = ({ severity }) => severity === "note";
export const warningsOf = ({ warnings }) => warnings.filter((notice) => !isNote(notice));

const distinct = (all) => [...new Set(all.map(({ message }) => message))];

/** The warnings among these notices. */
export function warningList(all) {
  const items = distinct(all.filter((notice) => !isNote(notice))).map((message) =>
    el("li.notice", {}, el("strong", {}, "Warning: "), withRemedies(message)),
  );
  return items.length > 0 && el("ul.notices.warnings", { "aria-label": "Warnings" }, items);
}

/** The notes among them, folded away. */
export function noteList(all, subject = "how this was done") {
  const items = distinct(all.filter(isNote)).map((text) => el("li.notice.note", {}, prose(text)));
  const title = `${counted(items.length, "note")} on ${subject}`;
  return items.length > 0 && folded(title, el("ul.notices", {}, items));
}

/** For a cell of a table: a result's warnings, or why there is no result. */
export function remarks(result, error) {
  if (error) return folded("No result", el("p", {}, prose(error.detail)));
  const warnings = warningsOf(result).map(({ message }) => el("p", {}, prose(message)));
  const title = result.converged === false ? "Not converged" : counted(warnings.length, "warning");
  return warnings.length > 0 && folded(title, warnings);
}

/** Names the schedule and the ages that a pointer into `request` leads to. */
function placeOf(pointer, request) {
  const names = [];
  let node = request;
  for (const step of pointer.split("/").slice(1)) {
    node = node?.[step];
    names.push(node?.label ?? node?.year, node?.age != null && `age ${agesOf(node)}`);
  }
  return [...new Set(names.filter(Boolean))].join(", ");
}

export function failure(error, request) {
  const faults = error.errors ?? [];
  const fieldOf = ({ pointer }) => ownControl(pointer.split("/")[1] ?? "")?.label;
  const places = new Set(faults.map((f) => placeOf(f.pointer, request) || fieldOf(f)));
  const place = [...places].filter(Boolean).slice(0, 4).join("; ");
  const heading = el("strong", {}, place ? `${place}: ` : "");
  // Faults that each have a remedy come with their pointers, which mean nothing here.
  const message = error.message.replace(/^\/\S*: /gm, "");
  return el("p.notice.error", { role: "alert" }, heading, withRemedies(message));
}
