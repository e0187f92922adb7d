// What stands in the place of an answer: the wait for it, its failure, or what it shows.

import { button, el } from "./dom.js";
import { control, faultsAt } from "./fields.js";
import { goTo, withRemedies } from "./messages.js";

/**
 * Each fault is shown at the control that its pointer leads to. Those of `here` are on the view
 * already, and one of `elsewhere` is brought here. Any other fault is shown by itself.
 */
export function failure({ error, start }, here = [], elsewhere = []) {
  const atFault = (fields) => fields.filter((field) => faultsAt(field, error).length > 0);
  const placed = [...here, ...elsewhere].flatMap((field) => faultsAt(field, error));
  const rest = error.errors?.length
    ? error.errors.filter((fault) => !placed.includes(fault)).map(({ detail }) => detail)
    : [error.message];
  const again = start && !error.isFinal && button("Try again", start, ".small");
  const [first] = atFault(here);
  return [
    first &&
      el(
        "p.notice.note",
        {},
        "There is no result until you correct ",
        button(`“${first.label}”`, () => goTo(first), ".link.inline"),
        ".",
      ),
    [...new Set(rest)].map((text) =>
      el("p.notice.error", { role: "alert" }, withRemedies(text), " ", again),
    ),
    !first && atFault(elsewhere).map((field) => control(field, error)),
  ];
}

/**
 * `show(value)`, once the answer has one. While it is pending, what was there is faded and cannot
 * be used. In place of an answer there may be what is `lacking` for a call.
 */
export function outcome(answer, show, { here, elsewhere, busy = "Working…" } = {}) {
  const { pending, value, error, lacking, start } = answer;
  function content() {
    if (error) return failure(answer, here, elsewhere);
    if (value) return show(value);
    const ask = ["This may take a while. ", button("Start", start, ".small")];
    return el("p.notice.note", {}, lacking || ask);
  }
  return el(
    "div.outcome",
    { tabindex: -1, "aria-busy": pending && "true" },
    pending && busy && el("p.progress", {}, el("span", {}, busy)),
    el("div.stack.output", { inert: Boolean(pending) }, !pending && content()),
  );
}
