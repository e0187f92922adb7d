// Age groups into single ages, for one schedule or for many.

import { chart } from "../chart.js";
import { fieldsOf } from "../fields.js";
import { counted, figure, fixed, percent, range, rateFormat } from "../format.js";
import { jobView } from "../job.js";
import { remarks, someWarned, warningList } from "../messages.js";
import { inFull, keyFigures } from "../parts.js";
import { AGE_DEFINITIONS } from "../reading.js";
import { chosenKeys, idOf, schedule, schedulesWith } from "../schedules.js";
import { scope, whose } from "../selection.js";
import { modelChoices, titleOf } from "../state.js";
import { table } from "../table.js";
import { link } from "./explorer.js";

const METHODS = [
  ["learned", "Learned from real schedules"],
  ["hfd", "Human Fertility Database"],
  ["p_spline", "P-spline"],
  ["curve", "Along a curve"],
];
const MOST_UNASKED = 1000;

const methodOf = ({ method, model }) =>
  `Method: ${method === "curve" ? titleOf(model) : new Map(METHODS).get(method)}.`;
const agesIn = ({ rows }) => `${rows[0].age}–${rows.at(-1).age}`;

function singleAges(split) {
  const rate = rateFormat(split.rows.map((row) => row.rate));
  const of = whose(chosenKeys());
  const request = { kind: "rates", curves: [split], schedule: schedule() };
  return [
    keyFigures([
      ["Total fertility", [figure(split.tfr)]],
      ["Mean age", [fixed(split.mean_age, 2)]],
      ["Ages", [agesIn(split)]],
    ]),
    chart(
      "Groups and single ages",
      "The rates of the age groups, and the single-age rates through them.",
      request,
      { of },
    ),
    table(
      "Births per woman",
      ["Age", "Rate", `${percent(split.confidence)} interval`],
      split.rows.map((row) => [
        `${row.age}`,
        rate(row.rate),
        row.upper > row.lower && range(row.lower, row.upper, rate),
      ]),
    ),
  ];
}

const showOne = (split) => ({
  text: `Split into single ages. ${methodOf(split)}`,
  notices: split.warnings,
  content: singleAges(split),
});

function showMany({ results, warnings }) {
  const splits = results.map(({ split }) => split).filter(Boolean);
  const chosen = results.find((item) => idOf(item) === idOf(schedule()));
  const row = ({ split, error, ...item }) => [
    link(item),
    figure(split?.tfr),
    fixed(split?.mean_age, 2),
    split && agesIn(split),
    remarks(split, error),
  ];
  const headers = ["Schedule", "Total fertility", "Mean age", "Ages", "Remarks"];
  return {
    text: `Split ${counted(splits.length, "schedule")} into single ages. ${splits.length ? methodOf(splits[0]) : ""}`,
    notices: [...warnings, ...someWarned(splits, "schedule")],
    content: [
      chosen &&
        inFull(
          chosen.label,
          warningList(chosen.split?.warnings ?? [{ message: chosen.error.detail }]),
          chosen.split && singleAges(chosen.split),
        ),
      table("Results", headers, results.map(row), [0, 4]),
    ],
  };
}

export const splitView = jobView(() => {
  const own = fieldsOf("split");
  const { field, keys, count } = scope("split", { orOne: true });
  const method = own("method", "Method", { choices: METHODS });
  const choices = [["", "As in the file"], ...AGE_DEFINITIONS];
  // A group that the file itself marks as open is spread in any case, and a note says so.
  const end = (name, label) =>
    !schedulesWith(keys).every((each) => each[name]) && own(name, label, { type: "tick" });
  return {
    route: count > 1 ? "split-batch" : "split",
    keys,
    fields: [
      method,
      method.value === "curve" &&
        own("model", "Curve", { choices: [["", "The one that fits best"], ...modelChoices()] }),
      field,
      own("output_age_definition", "Age definition of the result", { choices }),
      end("open_first_group", "The first group includes younger mothers"),
      end("open_last_group", "The last group includes older mothers"),
    ],
    isSlow: count > MOST_UNASKED,
    show: count > 1 ? showMany : showOne,
  };
});
