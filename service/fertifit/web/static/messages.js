// The service's messages, with the controls that they name and their remedies as buttons.
//
// A message puts the names of fields, values and routes in backticks, and its other words are never
// touched. A name is shown as the label of the one thing on the page that has it, or else as it is.

import { button, byId, el, reveal } from "./dom.js";
import { counted } from "./format.js";
import { folded } from "./parts.js";
import { modelNamed, state, update } from "./state.js";

// The tables of an answer, by their captions.
const TABLES = [
  { mention: "prepared", label: "Prepared cells" },
  { mention: "set_aside", label: "Rows set aside", view: "check" },
  { mention: "to_check", label: "Records to check" },
];
let nameable = [];

/** What messages may name from here on: fields and views, each with its `mention` and `label`. */
export const mayName = (all) => (nameable = all);

/** Goes to a control, a tab or a table, on whichever view it is. */
export async function goTo({ id, label, view = state.view }) {
  await update({ view });
  reveal(byId(id) ?? document.querySelector(`[aria-label="${label}"]`));
}

/** The pieces of a message, and the `remedies` that it advises: [label, action]. */
function worded(message) {
  const pieces = message.split(/`([^`]+)`/);
  const named = (name) => [...nameable, ...TABLES].find(({ mention }) => mention === name);
  const remedies = new Map();
  let last = null;
  const content = pieces.map((name, place) => {
    if (place % 2 === 0) return name;
    const sentence = pieces.slice(0, place).join("").split(". ").at(-1);
    const advise = (field, value, text) => {
      if (value === field.value || !/\b(set|use|fit|name|choose|prefer)\b/i.test(sentence)) return;
      remedies.set(`${field.label}: ${text}`, () => field.set(value));
    };
    const textIn = (field) => new Map(field?.choices).get(name);
    const holder = [last, ...["method", "model", "estimator"].map(named)].find(textIn);
    if (holder) advise(holder, name, textIn(holder));
    if (!holder && named(name)) {
      const field = (last = named(name));
      const [, number] = pieces[place + 1].match(/^ to (\d+)(?![.,]?\d)/) ?? [];
      if (number && field.type === "number") advise(field, number, number);
      return button(`“${field.label}”`, () => goTo(field), ".link.inline");
    }
    // `beta` may be a parameter, and a name in brackets follows the words for it.
    const label = textIn(holder) ?? modelNamed(name)?.title;
    const isAside = pieces[place - 1].endsWith("(") || name === "beta";
    return label && !isAside ? `“${label}”` : el("code", {}, name);
  });
  return { content, remedies: [...remedies] };
}

export const prose = (message) => worded(message).content;

export function withRemedies(message) {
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

/** For many results: a warning that some of them have their own. */
export function someWarned(results, noun) {
  const count = results.filter((result) => warningsOf(result).length > 0).length;
  const message = `${count} of ${counted(results.length, noun)} came with warnings. See “Remarks” in the results.`;
  return count ? [{ message }] : [];
}
