// Rows of year, total fertility and mean age.

import { button, el, field } from "../dom.js";

const COLUMNS = [
  ["year", "Year", { min: 0, max: 9999 }],
  ["tfr", "Total fertility", { min: 0, max: 20, step: "any" }],
  ["mean_age", "Mean age", { min: 10, max: 60, step: "any" }],
];

/** `element` fires `change` whenever `values()` does. */
export function assumptionsControl() {
  const rows = el("div.stack.close");

  function addRow() {
    const inputs = COLUMNS.map(([name, , limits]) =>
      el("input", { type: "number", name, ...limits }),
    );
    const remove = () => {
      row.remove();
      add.focus();
      element.dispatchEvent(new Event("change", { bubbles: true }));
    };
    const row = el(
      "div.assumption",
      { role: "group", "aria-label": "Assumption" },
      inputs.map((input, place) => field(COLUMNS[place][1], input)),
      button("Remove", remove),
    );
    rows.append(row);
    inputs[0].focus();
  }

  const add = button("Add a year", addRow);
  const note = el(
    "small",
    {},
    "Figures are interpolated between the years given, and held after the last.",
  );
  const element = el(
    "fieldset",
    {},
    el("legend", {}, "Assumptions"),
    el("div.stack.close", {}, rows, el("div.actions", {}, add, note)),
  );
  const recordOf = (row) => {
    const filled = [...row.querySelectorAll("input")].filter(({ value }) => value !== "");
    return Object.fromEntries(filled.map(({ name, valueAsNumber }) => [name, valueAsNumber]));
  };
  const values = () =>
    [...rows.children].map(recordOf).filter(({ tfr, mean_age }) => (tfr ?? mean_age) != null);
  return { element, values };
}
