// The completed fertility of cohorts, from schedules by year or by cohort.

import { chart } from "../chart.js";
import { el } from "../dom.js";
import { fieldsOf, NUMBER } from "../fields.js";
import { counted, figure, fixed, percent } from "../format.js";
import { jobView } from "../job.js";
import { prose, remarks } from "../messages.js";
import { schedule, seriesOf } from "../schedules.js";
import { population } from "../selection.js";
import { table, withInterval } from "../table.js";

const METHODS = [
  ["damped_trend", "A trend that fades"],
  ["five_year_extrapolation", "Five years of trend"],
  ["frozen_rates", "Frozen rates"],
  ["gompertz", "Gompertz curve"],
];
const RULES = [
  ["diagonal", "The year cohort + age"],
  ["two_years", "That year and the next"],
];

function show({ cohorts, intervals, method, warnings }, of) {
  const known = cohorts.filter(({ completed_fertility }) => completed_fertility != null);
  const row = (each) => [
    each.cohort_span > 1
      ? `${each.cohort}–${each.cohort + each.cohort_span - 1}`
      : `${each.cohort}`,
    each.birth_order != null && `${each.birth_order}`,
    withInterval(each.completed_fertility, each.lower, each.upper, figure),
    each.completed_fertility != null && fixed(each.observed_fertility, 3),
    `${each.last_observed_age}`,
    fixed(each.mean_age, 2),
    remarks(each),
  ];
  const level = intervals.confidence ? `, with ${percent(intervals.confidence)} interval` : "";
  const headers = [
    "Born in",
    "Birth order",
    "Completed",
    "So far",
    "Seen to age",
    "Mean age",
    "Remarks",
  ];
  const drawn = {
    kind: "cohorts",
    cohorts: known.map((each) => ({ ...each, rows: null })),
  };
  return {
    text: `${counted(new Set(known.map(({ cohort }) => cohort)).size, "cohort")} completed. Method: ${new Map(METHODS).get(method)}.`,
    notices: warnings,
    content: [
      known.length > 0 &&
        chart("Completed fertility", "Children per woman by the women's year of birth.", drawn, {
          of,
        }),
      el("p.muted", {}, el("strong", {}, "The interval: "), prose(intervals.description)),
      table(`Children per woman${level}`, headers, cohorts.toReversed().map(row), [0, 6]),
    ],
  };
}

export const cohortsView = jobView(() => {
  const [own, series] = [fieldsOf("cohorts"), seriesOf(schedule())];
  const { keys, field: orders } = population("cohorts");
  const isByYear = series?.by === "year";
  return {
    route: "complete-cohorts",
    keys,
    fields: [
      own("method", "The ages to come follow", { choices: METHODS }),
      own("first_cohort", "Born from", NUMBER),
      own("last_cohort", "Born up to", NUMBER),
      isByYear && own("cohort_rule", "A cohort’s rate is that of", { choices: RULES }),
      orders,
    ],
    lacking:
      (!series || (isByYear && series.members.length < 2)) &&
      "Cohorts need rates for many years, or by the mothers’ year of birth.",
    show,
  };
});
