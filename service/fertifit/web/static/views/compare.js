// Every curve on one schedule, ranked.

import { analysis } from "../analysis.js";
import { chart } from "../chart.js";
import { button, el, field, fill, offer, select } from "../dom.js";
import { estimatorChoices } from "../fit-options.js";
import { counted, figure, fixed, named } from "../format.js";
import { folded, notices, prose, table, withTitles } from "../parts.js";
import { schedule, scheduleName, titleOf } from "../state.js";
import { fitWith } from "./fit.js";

const CRITERIA = [
  ["aicc", "AICc"],
  ["aic", "AIC"],
  ["bic", "BIC"],
  ["cross_validation", "Cross-validation"],
];
const DRAWN_AT_FIRST = 3;
const MOST_DRAWN = 8;

function verdictOn(fit, recommended) {
  if (fit.model === recommended) return el("span.badge", {}, "Recommended");
  if (fit.objection) return el("span.muted.roomy", {}, `Not recommended: ${fit.objection}`);
  return fit.tied ? "Practically as good" : "";
}

/** The ranking, whose ticks choose the curves of the chart. */
function rankingAndChart({ ranking, recommended, criterion }) {
  const holder = el("div");
  const ticks = ranking.map(({ model }, place) => {
    const label = `Draw ${titleOf(model)}`;
    return el("input", {
      type: "checkbox",
      checked: place < DRAWN_AT_FIRST,
      "aria-label": label,
      onchange: draw,
    });
  });
  function draw() {
    const curves = ranking.filter((_, place) => ticks[place].checked);
    for (const box of ticks) box.disabled = !box.checked && curves.length >= MOST_DRAWN;
    const description = `Observed rates, overlaid with: ${curves.map(({ model }) => titleOf(model)).join("; ")}.`;
    const request = { kind: "curves", curves, title: scheduleName() };
    // Keeping the height stops the table from jumping under the pointer.
    holder.style.minHeight = `${holder.offsetHeight}px`;
    fill(
      holder,
      curves.length ? chart("Curves overlaid", description, request) : "Tick a curve to draw it.",
    );
  }
  draw();
  const decimals = criterion === "cross_validation" ? 6 : 1;
  const row = (fit, place) => [
    button(titleOf(fit.model), () => fitWith(fit.model), ".link"),
    ticks[place],
    fixed(fit.diagnostics.effective_parameters, 1),
    fixed(fit.score, decimals),
    fixed(fit.difference, decimals),
    figure(fit.diagnostics.rmse, 3),
    figure(named(fit.indicators, "tfr").value),
    verdictOn(fit, recommended),
  ];
  const headers = [
    "Curve",
    "Draw",
    "Parameters",
    new Map(CRITERIA).get(criterion),
    "Behind",
    "RMSE",
    "TFR",
    "Verdict",
  ];
  return [holder, table("Ranking", headers, ranking.map(row), [0, 7])];
}

function render(result) {
  const { recommended, reason, ranking, skipped, early_hump: hump } = result;
  const finding = (title, text) =>
    el("li.notice.note", {}, el("strong", {}, `${title} `), prose(withTitles(text)));
  const unfitted = ({ model, reason: why }) =>
    el("p", {}, el("strong", {}, `${titleOf(model)}: `), prose(why));
  const warnings = new Map(
    [...result.warnings, ...ranking[0].warnings].map((each) => [each.message, each]),
  );
  return {
    heading: scheduleName(),
    subheading: `${counted(ranking.length, "curve")} compared.`,
    content: [
      el(
        "ul.notices",
        {},
        finding(
          recommended ? `Recommended: ${titleOf(recommended)}.` : "No curve is recommended.",
          reason,
        ),
        finding(
          hump.detected ? "There is an early hump." : "No early hump was found.",
          hump.reason,
        ),
      ),
      notices([...warnings.values()]),
      rankingAndChart(result),
      skipped.length > 0 &&
        folded(`${counted(skipped.length, "curve")} could not be fitted`, skipped.map(unfitted)),
    ],
  };
}

export function compareView() {
  const criterion = select(CRITERIA);
  const estimator = select([]);
  return analysis({
    id: "compare",
    title: "Compare",
    route: "compare",
    action: "Compare",
    controls: [field("Rank by", criterion), field("Estimator", estimator)],
    prepare: () => offer(estimator, estimatorChoices()),
    request: () => ({
      criterion: criterion.value,
      estimator: estimator.value || null,
      schedule: schedule(),
    }),
    render,
  });
}
