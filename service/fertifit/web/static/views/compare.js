// Every curve on one schedule, ranked.

import { chart, MOST_NAMED_LINES } from "../chart.js";
import { button, el } from "../dom.js";
import { fieldsOf } from "../fields.js";
import { counted, figure, fixed, named, sentence } from "../format.js";
import { jobView } from "../job.js";
import { prose } from "../messages.js";
import { folded } from "../parts.js";
import { chosenKeys } from "../schedules.js";
import { setting, SMOOTHED, titleOf } from "../state.js";
import { table } from "../table.js";
import { estimatorField } from "./fit-options.js";
import { fitAs } from "./fit.js";

const CRITERIA = [
  ["aicc", "AICc"],
  ["aic", "AIC"],
  ["bic", "BIC"],
  ["cross_validation", "Cross-validation"],
];
const DRAWN_AT_FIRST = 3;

function verdictOn(fit, { recommended, best_parametric }) {
  const remark = fit.objection
    ? el("span.muted.roomy", {}, `Not recommended: ${fit.objection}`)
    : fit.tied && fit.model !== recommended && "Practically as good";
  return [
    fit.model === recommended && [el("span.badge", {}, "Recommended"), " "],
    fit.model === best_parametric && [el("span.badge", {}, "Best formula"), " "],
    remark,
  ];
}

/** Such as "Least squares; Smoothed rates by Poisson": a curve may have its own estimator. */
function estimators(ranking) {
  const usual = (ranking.find(({ model }) => model !== SMOOTHED) ?? ranking[0]).estimator;
  const others = ranking
    .filter(({ estimator }) => estimator !== usual)
    .map(({ model, estimator }) => `${titleOf(model)} by ${sentence(estimator)}`);
  return [sentence(usual), ...others].join("; ");
}

function humpFinding({ tested, detected }) {
  if (!tested) return "The test for an early hump could not be run.";
  return detected ? "There is an early hump." : "No early hump was found.";
}

/** The ranking, whose ticks choose the curves of the chart. */
function rankingAndChart(result, of) {
  const { ranking, best_parametric, criterion } = result;
  const usual = ranking.filter(({ model }, n) => n < DRAWN_AT_FIRST || model === best_parametric);
  const drawn = setting(
    "curves drawn",
    usual.map(({ model }) => model),
  );
  const curves = ranking.filter(({ model }) => drawn.value.includes(model));
  const tick = ({ model }) => {
    const [checked, others] = [drawn.value.includes(model), drawn.value.filter((m) => m !== model)];
    return el("input", {
      type: "checkbox",
      checked,
      disabled: !checked && curves.length >= MOST_NAMED_LINES,
      "aria-label": `Draw ${titleOf(model)}`,
      onchange: () => drawn.set(checked ? others : [...others, model]),
    });
  };
  const description = `Observed rates, overlaid with: ${curves.map(({ model }) => titleOf(model)).join("; ")}.`;
  const overlaid = curves.length
    ? chart("Curves overlaid", description, { kind: "curves", curves }, { of })
    : el("p.muted", {}, "Tick a curve to draw it.");
  const decimals = criterion === "cross_validation" ? 6 : 1;
  const row = (fit) => [
    button(titleOf(fit.model), () => fitAs(fit), ".link"),
    tick(fit),
    fixed(fit.diagnostics.effective_parameters, 1),
    fixed(fit.score, decimals),
    fixed(fit.difference, decimals),
    figure(fit.diagnostics.rmse, 3),
    figure(named(fit.indicators, "tfr").value),
    verdictOn(fit, result),
  ];
  const headers = [
    "Curve",
    "Draw",
    "Parameters",
    new Map(CRITERIA).get(criterion),
    "Behind",
    "RMSE",
    "Total fertility",
    "Verdict",
  ];
  return [overlaid, table("Ranking", headers, ranking.map(row), [0, 7])];
}

function show(result, of) {
  const { recommended, best_parametric, reason, ranking, skipped, early_hump: hump } = result;
  const verdict = [
    recommended ? `Recommended: ${titleOf(recommended)}.` : "No curve is recommended.",
    best_parametric ? `Best formula: ${titleOf(best_parametric)}.` : "",
  ].join(" ");
  const finding = (title, text) =>
    el("li.notice.note", {}, el("strong", {}, `${title} `), prose(text));
  const unfitted = ({ model, reason: why }) =>
    el("p", {}, el("strong", {}, `${titleOf(model)}: `), prose(why));
  return {
    text: `${counted(ranking.length, "curve")} compared. ${estimators(ranking)}.`,
    notices: [...result.warnings, ...ranking[0].warnings],
    content: [
      el("ul.notices", {}, finding(verdict, reason), finding(humpFinding(hump), hump.reason)),
      rankingAndChart(result, of),
      skipped.length > 0 &&
        folded(`${counted(skipped.length, "curve")} could not be fitted`, skipped.map(unfitted)),
    ],
  };
}

export const compareView = jobView(() => ({
  route: "compare",
  keys: chosenKeys(),
  fields: [
    fieldsOf("compare")("criterion", "Rank by", { choices: CRITERIA }),
    estimatorField("compare"),
  ],
  show,
}));
