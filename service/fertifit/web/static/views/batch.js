// One curve on every schedule of the file.

import { analysis } from "../analysis.js";
import { chart } from "../chart.js";
import { el, field, select } from "../dom.js";
import { fitOptions } from "../fit-options.js";
import { counted, figure, fixed, named } from "../format.js";
import { folded, notices, prose, table, warningsOf } from "../parts.js";
import { history, modelNamed, schedules, state, titleOf } from "../state.js";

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
  return [
    chart(
      isSeries ? "Parameters over time" : "Parameters side by side",
      `One panel a parameter. ${figures}`,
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

function render({ results, warnings }, { model }) {
  const fits = results.map(({ fit }) => fit).filter(Boolean);
  const curve = modelNamed(model);
  const names = curve && !curve.penalised ? curve.parameters.map(({ name }) => name) : [];
  const row = (item, place) => {
    const { fit } = item;
    const value = (name) => fit && named([...fit.indicators, ...fit.parameters], name)?.value;
    return [
      item.label ?? `Schedule ${place + 1}`,
      !model && fit && titleOf(fit.model),
      figure(value("tfr")),
      fixed(value("mean_age"), 2),
      ...names.map((name) => figure(value(name))),
      figure(fit?.diagnostics.rmse, 3),
      remarks(item),
    ];
  };
  const headers = ["Schedule", "Curve", "TFR", "Mean age", ...names, "RMSE", "Remarks"];
  const doubtful = fits.filter((fit) => warningsOf(fit).length > 0).length;
  const message = `${doubtful} of ${counted(fits.length, "fit")} came with warnings. See “Remarks” in the results.`;
  return {
    heading: state.source.file.name,
    subheading: `${model ? titleOf(model) : "The recommended curve"}, fitted to ${counted(fits.length, "schedule")}.`,
    content: [
      notices(doubtful ? [...warnings, { message }] : warnings),
      fits.length > 0 && charts(fits),
      table("Results by schedule", headers, results.map(row), [0, 1, headers.length - 1]),
    ],
  };
}

export function batchView() {
  const options = fitOptions("peristera_kostaki_1", 0);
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
    isSlow: () => chosen().length > (options.model.value ? MOST_UNASKED : MOST_UNASKED / 10),
    request: () => (chosen().length > 1 ? { ...options.fields(), schedules: chosen() } : lacking),
    render,
  });
}
