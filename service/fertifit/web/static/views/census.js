// A census's recent births, adjusted by its children ever born.

import { called, post } from "../api.js";
import { chart, MOST_NAMED_LINES } from "../chart.js";
import { button, el } from "../dom.js";
import { fieldsOf, listed, mistakesIn, NUMBER } from "../fields.js";
import { agesOf, counted, figure, fixed, percent, range, rateFormat } from "../format.js";
import { callOf, jobView, open } from "../job.js";
import { goTo, isNote, remarks, someWarned, warningList } from "../messages.js";
import { inFull, keyFigures } from "../parts.js";
import { chosenKeys, idOf, schedule, schedules } from "../schedules.js";
import { whose } from "../selection.js";
import { answer, state } from "../state.js";
import { table, withInterval } from "../table.js";
import { link } from "./explorer.js";

const METHODS = [
  ["pf_ratio", "P/F ratios"],
  ["relational_gompertz", "Relational Gompertz"],
];
const BORROWING = [
  ["true", "From the other areas"],
  ["false", "No"],
];

export const isCensus = () =>
  schedules().some(({ rows }) => rows.some((r) => (r.children_ever_born ?? r.mean_parity) != null));
const chosenIn = ({ results }) => results.find((each) => idOf(each) === idOf(schedule()));

function oneResult(result) {
  const { tfr, tfr_lower, tfr_upper, confidence, error } = result;
  const of = whose(chosenKeys());
  if (error) return inFull(of, warningList([{ message: error.detail }]));
  const interval = `${percent(confidence)} interval`;
  const rate = rateFormat(result.rows.map((row) => row.rate));
  const ofRates = (row) => [
    agesOf(row),
    rate(row.observed),
    rate(row.rate),
    range(row.lower, row.upper, rate),
  ];
  const ofRatios = (row) => [
    agesOf(row),
    ...[row.mean_parity, row.implied_parity, row.ratio].map((value) => fixed(value, 3)),
  ];
  const drawn = (kind, caption) =>
    chart(caption, "The figures are in the table below.", { kind, curves: [result] }, { of });
  const project = () => {
    fieldsOf("project")("from").set("census");
    goTo({ id: "tab-project", view: "project" });
  };
  return inFull(
    of,
    warningList(result.warnings),
    keyFigures([
      [
        `Total fertility, with ${interval}`,
        [figure(tfr), "Adjusted", range(tfr_lower, tfr_upper, figure)],
        [figure(result.tfr_observed), "Reported"],
      ],
      ["Adjustment", [fixed(result.adjustment, 3)]],
      ["Mean age", [fixed(result.mean_age, 2)]],
    ]),
    el("div.actions", {}, button("Project these rates", project)),
    drawn("ratios", "P/F ratios"),
    drawn("rates", "Reported and adjusted rates"),
    el(
      "div.side-by-side",
      {},
      table(
        "Children per woman",
        ["Age", "Reported (P)", "Implied (F)", "P/F"],
        result.ratios.map(ofRatios),
      ),
      table(
        "Births per woman",
        ["Age", "Reported", "Adjusted", interval],
        result.rows.map(ofRates),
      ),
    ),
  );
}

function show(census, of) {
  const { results, method, warnings } = census;
  const [sound, chosen] = [results.filter(({ error }) => !error), chosenIn(census)];
  const row = (each) => [
    link(each),
    figure(each.tfr_observed),
    withInterval(each.tfr, each.tfr_lower, each.tfr_upper, figure),
    fixed(each.adjustment, 3),
    fixed(each.mean_age, 2),
    remarks(each, each.error),
  ];
  const headers = ["Schedule", "Reported total", "Adjusted total", "Adjustment", "Mean age"];
  const highlight = sound.length > MOST_NAMED_LINES && !chosen.error ? [chosen.label] : null;
  const curves = sound.map((each) => ({ ...each, rows: null, schedule: null }));
  const about = { of, place: "all", onpick: (n) => open(sound[n]) };
  return {
    text: `Adjusted ${counted(sound.length, "schedule")}. Method: ${new Map(METHODS).get(method)}.`,
    notices: [
      ...warnings,
      ...someWarned(results.length > 1 ? sound : [], "schedule"),
      ...chosen.warnings.filter(isNote),
    ],
    content: [
      results.length > 1 && table("Results", [...headers, "Remarks"], results.map(row), [0, 5], 10),
      oneResult(chosen),
      sound.length > 1 &&
        chart(
          "P/F ratios of all",
          "A line for each area.",
          { kind: "ratios", curves, highlight },
          about,
        ),
    ],
  };
}

function describe() {
  const own = fieldsOf("census");
  const method = own("method", "Method", { choices: METHODS });
  const ages = (name, label) =>
    own(name, label, {
      placeholder: "All, or first ages: 20 25",
      sends: (text) => (text.match(/[^\s,;]+/g) ?? []).map((age) => [name, age.split(/[-–]/)[0]]),
    });
  const fields = listed([
    method,
    ages("parity_ages", "Groups that set the level"),
    method.value === "relational_gompertz" && ages("rate_ages", "Groups that set the shape"),
    own("recall_months", "Months of births asked for", NUMBER),
    schedules().length > 1 && own("borrow_strength", "Borrow strength", { choices: BORROWING }),
  ]);
  return { route: "fit-census", fields, show };
}

export const censusView = jobView(describe);

/** The adjusted rates as the `table` of another job, with the `fields` behind them. */
export function adjustedRates() {
  const job = describe();
  const [call, mistake] = [callOf(job), mistakesIn(job.fields)];
  const census = mistake ? { error: mistake } : called("census", call);
  const load = async (signal) => (await post(call, { format: "csv", signal })).text();
  const rates = census.value ? answer("adjusted rates", call, load) : census;
  const chosen = census.value && chosenIn(census.value);
  return {
    table: { name: `Adjusted rates of ${state.data.file.name}`, text: rates.value },
    fields: job.fields,
    isPending: rates.pending,
    lacking:
      (rates.error || chosen?.error) && "The census could not be adjusted. Its tab says why.",
  };
}
