// The headline and the rates of one schedule, whether it was fitted alone or smoothed among others.

import { agesOf, count, figure, fixed, named, percent, range, rateFormat } from "../format.js";
import { keyFigures } from "../parts.js";
import { table } from "../table.js";

export const age = (value) => fixed(value, 2);

const WIDTHS = [
  ["", "As in the file"],
  ["1", "Single ages"],
  ["5", "Five-year groups"],
];
export const rateWidth = (own) => own("rate_width", "Ages of the rates", { choices: WIDTHS });

/** Each indicator as fitted, beside the same from the observed rates. */
export function headline({ indicators }, confidence) {
  const tile = (title, name, format) => {
    const found = named(indicators, name);
    if (!found) return null;
    const interval = (lower, upper) => lower != null && range(lower, upper, format);
    return [
      found.lower == null ? title : `${title}, with ${percent(confidence)} interval`,
      [format(found.value), "Fitted", interval(found.lower, found.upper) || "No interval"],
      found.observed != null && [
        format(found.observed),
        "Observed",
        interval(found.observed_lower, found.observed_upper),
      ],
    ];
  };
  return keyFigures([
    tile("Total fertility", "tfr", figure),
    tile("Mean age", "mean_age", age),
    tile("Modal age", "modal_age", (value) => fixed(value, 1)),
  ]);
}

/** `given` is the schedule as it was read, which has the counts of the rows not estimated. */
export function ratesTable({ rows }, given, confidence) {
  const rate = rateFormat(rows.map((row) => row.fitted));
  const sent = new Map(given.rows.map((row) => [agesOf(row), row]));
  const line = (row) => {
    const { births, exposure } = row.births == null ? (sent.get(agesOf(row)) ?? {}) : row;
    const expected = exposure == null ? null : exposure * row.fitted;
    return [
      agesOf(row),
      ...[row.observed, row.fitted].map(rate),
      range(row.lower, row.upper, rate),
      count(births),
      fixed(expected, 1),
      count(exposure),
    ];
  };
  const interval = `${percent(confidence)} interval`;
  const headers = ["Age", "Observed", "Fitted", interval, "Births", "Fitted births", "Women"];
  return table("Births per woman", headers, rows.map(line));
}

export function birthsIn({ rows } = {}) {
  const isCounted = rows?.every(({ births }) => births != null);
  return isCounted ? rows.reduce((sum, { births }) => sum + births, 0) : null;
}
