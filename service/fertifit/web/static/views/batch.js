// One curve on every schedule of the file.

import { analysis } from "../analysis.js";
import { chart } from "../chart.js";
import { el, field, select } from "../dom.js";
import { fitOptions } from "../fit-options.js";
import { counted, figure, fixed, named, percent, range, sentence } from "../format.js";
import { folded, isNote, notices, prose, table, warningsOf } from "../parts.js";
import { BEST_FORMULA, history, modelNamed, schedules, state, titleOf } from "../state.js";

const MOST_UNASKED = 100;

/** Thousands of whole fits would be too much to send back for a chart. */
function excerpt({
  label,
  year,
  cohort,
  birth_order,
  age_definition,
  model,
  parameters,
  indicators,
  rows,
}) {
  const estimates = (all) =>
    all.map(({ name, value, lower, upper, fixed }) => ({ name, value, lower, upper, fixed }));
  return {
    ...{ label, year, cohort, birth_order, age_definition, model },
    parameters: estimates(parameters),
    indicators: estimates(indicators),
    rows: rows.map(({ age, width, fitted }) => ({ age, width, fitted })),
  };
}

function charts(fits) {
  const curves = fits.map(excerpt);
  const isSeries = ["year", "cohort"].some(
    (time) => new Set(fits.map((fit) => fit[time])).size > 1,
  );
  const figures = "The figures are in the table of results.";
  const subject = modelNamed(fits[0].model)?.penalised ? "Indicators" : "Parameters";
  return [
    chart(
      `${subject} ${isSeries ? "over time" : "side by side"}`,
      `One panel for each. ${figures}`,
      {
        kind: "parameters",
        curves: curves.map((curve) => ({ ...curve, rows: null })),
      },
    ),
    chart("Fitted curves", `${counted(fits.length, "fitted curve")} by age, overlaid.`, {
      kind: "curves",
      curves,
    }),
  ];
}

function remarks({ fit, error }) {
  if (error) return folded("Not fitted", el("p", {}, prose(error.detail)));
  const warnings = warningsOf(fit);
  const title = fit.converged ? counted(warnings.length, "warning") : "Not converged";
  return (
    warnings.length > 0 &&
    folded(
      title,
      warnings.map(({ message }) => el("p", {}, prose(message))),
    )
  );
}

/** An indicator of the fit and of the observed rates, each over its interval. */
function indicatorCells(fit, name, format) {
  const found = (fit && named(fit.indicators, name)) ?? {};
  const cell = (value, lower, upper) => [
    format(value),
    lower != null && el("small.interval", {}, range(lower, upper, format)),
  ];
  return [
    cell(found.value, found.lower, found.upper),
    cell(found.observed, found.observed_lower, found.observed_upper),
  ];
}

function render({ results, warnings }) {
  const fits = results.map(({ fit }) => fit).filter(Boolean);
  const [first] = fits;
  const curve = modelNamed(first?.model);
  const names = curve && !curve.penalised ? curve.parameters.map(({ name }) => name) : [];
  const row = (item, place) => {
    const { fit } = item;
    return [
      item.label ?? `Schedule ${place + 1}`,
      ...indicatorCells(fit, "tfr", figure),
      ...indicatorCells(fit, "mean_age", (age) => fixed(age, 2)),
      ...names.map((name) => figure(fit && named(fit.parameters, name)?.value)),
      figure(fit?.diagnostics.rmse, 3),
      remarks(item),
    ];
  };
  const indicators = ["TFR", "Observed TFR", "Mean age", "Observed age"];
  const headers = ["Schedule", ...indicators, ...names, "RMSE", "Remarks"];
  // A note that every fit carries, such as why the curve was chosen, is about the whole batch.
  const shared = (first?.warnings ?? []).filter(
    (note) =>
      isNote(note) && fits.every((fit) => fit.warnings.some((n) => n.message === note.message)),
  );
  const doubtful = fits.filter((fit) => warningsOf(fit).length > 0).length;
  const message = `${doubtful} of ${counted(fits.length, "fit")} came with warnings. See “Remarks” in the results.`;
  return {
    heading: state.source.file.name,
    subheading: first
      ? `${titleOf(first.model)}. ${sentence(first.estimator)}. Fitted to ${counted(fits.length, "schedule")}.`
      : "No schedule could be fitted.",
    content: [
      notices(doubtful ? [...warnings, { message }] : warnings),
      fits.length > 0 && charts(fits),
      notices(shared),
      table("Results by schedule", headers, results.map(row), [0, headers.length - 1]),
      fits.some((fit) => named(fit.indicators, "tfr").lower != null) &&
        el("p.muted", {}, `Under an indicator is its ${percent(first.confidence)} interval.`),
    ],
  };
}

export function batchView() {
  const options = fitOptions(0);
  const scope = select([
    ["all", "All in the file"],
    ["series", "The chosen one’s series"],
  ]);
  const scopeField = field("Schedules", scope);
  const chosen = () => (!scopeField.hidden && scope.value === "series" ? history() : schedules());
  const lacking =
    "This file holds one schedule. With several years or regions in it, all are fitted here at once.";
  return analysis({
    id: "batch",
    title: "Fit all",
    route: "fit-batch",
    action: "Fit all",
    controls: [...options.controls, scopeField],
    prepare() {
      options.prepare();
      const years = history().length;
      scopeField.hidden = years < 2 || years === schedules().length;
    },
    isSlow: () =>
      chosen().length > (options.model.value === BEST_FORMULA ? MOST_UNASKED / 10 : MOST_UNASKED),
    request: () => (chosen().length > 1 ? { ...options.fields(), schedules: chosen() } : lacking),
    render,
  });
}
