// One curve on one schedule.

import { chart } from "../chart.js";
import { el } from "../dom.js";
import { figure, fixed, named, percent, range, sentence } from "../format.js";
import { jobView } from "../job.js";
import { goTo, isNote } from "../messages.js";
import { facts, folded } from "../parts.js";
import { chosenKeys, schedule } from "../schedules.js";
import { modelNamed, SMOOTHED, titleOf } from "../state.js";
import { table } from "../table.js";
import { fitOptions } from "./fit-options.js";
import { headline, ratesTable } from "./one-schedule.js";

const REPLICATES = {
  poisson: "bootstrap refits on Poisson births",
  normal: "bootstrap refits on rates drawn with their standard errors",
  wild: "bootstrap refits on resampled residuals",
};

/** Opens a row of the ranking, with the options that it was fitted with and no others. */
export function fitAs({ model, estimator }) {
  fitOptions("fit").model.set(model);
  const wanted = { estimator, bootstrap: "0", errors: "auto", held: "" };
  for (const [name, value] of Object.entries(wanted)) fitOptions("fit")[name]?.set?.(value);
  goTo({ id: "tab-fit", view: "fit" });
}

function intervals({ indicators, rows, bootstrap, warnings }) {
  if (warnings.some((notice) => notice.code === "noise_not_determined" && isNote(notice)))
    return "For intervals, add births, women or standard errors.";
  if ([...indicators, ...rows].every(({ lower }) => lower == null))
    return "No intervals could be estimated.";
  if (!bootstrap) return "Asymptotic intervals.";
  if (bootstrap.method === "posterior") return "Intervals from the posterior.";
  return `Intervals from ${fixed(bootstrap.replicates, 0)} ${REPLICATES[bootstrap.method]}.`;
}

/** Those of smoothed rates are only their log rates, and are left to the downloads. */
function parameters(fit) {
  if (fit.model === SMOOTHED) return null;
  const known = modelNamed(fit.model)?.parameters ?? [];
  const row = ({ name, value, standard_error, lower, upper, at_bound, fixed: isHeld }) => [
    name,
    figure(value, 5),
    figure(standard_error, 3),
    at_bound ? "On a bound" : isHeld ? "Held" : range(lower, upper, figure),
    named(known, name) && el("span.muted.roomy", {}, named(known, name).meaning),
  ];
  const headers = ["Name", "Value", "Std. error", `${percent(fit.confidence)} interval`, "Meaning"];
  const listed = table("Parameters", headers, fit.parameters.map(row), [0, 4]);
  return modelNamed(fit.model)?.penalised ? folded("Coefficients", listed) : listed;
}

function components(fit) {
  const row = ({ tfr, share, mean_age, modal_age }, place) => [
    place ? "Late" : "Early",
    figure(tfr),
    share == null ? null : `${fixed(100 * share, 1)}%`,
    fixed(mean_age, 2),
    fixed(modal_age, 2),
  ];
  const headers = ["Component", "Total fertility", "Share", "Mean age", "Modal age"];
  return fit.components && table("Components", headers, fit.components.map(row));
}

function diagnostics({ diagnostics: figures }) {
  const all = [
    ["RMSE", figure(figures.rmse, 3)],
    ["R²", fixed(figures.r_squared, 4)],
    ["AICc", fixed(figures.aicc, 1)],
    ["BIC", fixed(figures.bic, 1)],
    ["Degrees of freedom", fixed(figures.degrees_of_freedom, 1)],
    ["Chi-square", fixed(figures.chi_square, 1)],
    [
      "Its p-value",
      figures.p_value < 0.001 && figures.p_value != null ? "< 0.001" : fixed(figures.p_value, 3),
    ],
    ["Dispersion", fixed(figures.dispersion, 2)],
  ];
  return el("div.stack.close", {}, el("h3", {}, "Goodness of fit"), facts(all));
}

function show(fit, of) {
  const curve = modelNamed(fit.model);
  const drawn = { curves: [fit] };
  const peak = fixed(named(fit.indicators, "modal_age").value, 1);
  const hasErrors = schedule().rows.some(({ standard_error }) => standard_error != null);
  const how = `${sentence(fit.estimator)}${hasErrors ? ", with your standard errors" : ""}${fit.converged ? "" : ", not converged"}`;
  return {
    text: `${titleOf(fit.model)}. ${how}. ${intervals(fit)}`,
    notices: fit.warnings,
    content: [
      headline(fit, fit.confidence),
      chart(
        "Observed and fitted rates",
        `${of}: observed rates by age, and a fitted curve that peaks at age ${peak}. The figures are under “Rates by age”.`,
        { ...drawn, kind: "rates" },
        { of },
      ),
      parameters(fit),
      components(fit),
      el(
        "div.side-by-side",
        {},
        chart(
          "Residuals",
          "Observed minus fitted rates, by age.",
          { ...drawn, kind: "residuals" },
          { of },
        ),
        diagnostics(fit),
      ),
      folded("Rates by age", ratesTable(fit, schedule(), fit.confidence)),
      curve &&
        folded(
          "About this curve",
          el("p", {}, el("code", {}, curve.formula)),
          el("p.muted", {}, curve.citation),
        ),
    ],
  };
}

export const fitView = jobView(() => ({
  route: "fit",
  keys: chosenKeys(),
  fields: Object.values(fitOptions("fit")),
  show,
}));
