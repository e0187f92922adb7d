// The options that fitting one schedule and fitting all of them share.

import { field, offer, select, sets } from "./dom.js";
import { sentence } from "./format.js";
import { heldParameters } from "./held.js";
import {
  BEST_FORMULA,
  modelChoices,
  modelNamed,
  schedule,
  SMOOTHED,
  state,
  titleOf,
} from "./state.js";

const GENERAL = ["least_squares", "weighted_least_squares", "minimum_chi_square", "poisson"];

/** Those that suit the curve and the data. The first leaves the choice to the service. */
export function estimatorChoices(model) {
  const hasCounts = schedule().rows.some(
    ({ births, exposure }) => births != null || exposure != null,
  );
  const suitable = modelNamed(model)?.estimators ?? GENERAL;
  const offered = state.catalogue.estimators
    .filter(({ name, needs_counts }) => suitable.includes(name) && (hasCounts || !needs_counts))
    .map(({ name }) => [name, sentence(name)]);
  return [["", "Default"], ...offered];
}

export function fitOptions(firstReplicates) {
  const model = sets("model", select([]));
  const held = heldParameters();
  const estimator = sets("estimator", select([]));
  const estimatorField = field("Estimator", estimator);
  const replicates = select(
    [
      [200, "200 replicates"],
      [1000, "1,000 replicates"],
      [0, "A formula (quick)"],
    ],
    firstReplicates,
  );
  const errors = select([
    ["auto", "Noise and misfit"],
    ["sampling", "Sampling noise alone"],
    ["misfit", "Misfit, in parameters too"],
  ]);
  const errorsField = field("Intervals cover", sets("errors", errors));
  return {
    model,
    controls: [
      field("Curve", model),
      estimatorField,
      field("Intervals from", sets("bootstrap replicates", replicates)),
      errorsField,
      held.element,
    ],
    prepare() {
      offer(model, [
        [SMOOTHED, titleOf(SMOOTHED)],
        [BEST_FORMULA, "The best published formula"],
        ...modelChoices().filter(([name]) => name !== SMOOTHED),
      ]);
      offer(estimator, estimatorChoices(model.value));
      held.prepare(modelNamed(model.value));
      // Smoothed rates have one estimator, and no shape that could misfit.
      estimatorField.hidden = errorsField.hidden = model.value === SMOOTHED;
    },
    fields: () => ({
      model: model.value === SMOOTHED ? null : model.value,
      parameters: held.values(),
      estimator: (!estimatorField.hidden && estimator.value) || null,
      bootstrap: { replicates: Number(replicates.value) },
      errors: errorsField.hidden ? null : errors.value,
    }),
  };
}
