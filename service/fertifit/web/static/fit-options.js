// The options that fitting one schedule and fitting all of them share.

import { field, offer, select } from "./dom.js";
import { sentence } from "./format.js";
import { modelChoices, modelNamed, schedule, state } from "./state.js";

const GENERAL = ["least_squares", "weighted_least_squares", "minimum_chi_square", "poisson"];

/** Those that suit the curve and the data. */
export function estimatorChoices(model) {
  const hasCounts = schedule().rows.some(
    ({ births, exposure }) => births != null || exposure != null,
  );
  const suitable = modelNamed(model)?.estimators ?? GENERAL;
  return state.catalogue.estimators
    .filter(({ name, needs_counts }) => suitable.includes(name) && (hasCounts || !needs_counts))
    .map(({ name }) => [name, sentence(name)]);
}

export function fitOptions(firstModel, firstReplicates) {
  const model = select([[firstModel, ""]]);
  const estimator = select([]);
  const replicates = select(
    [
      [200, "Bootstrap, 200"],
      [1000, "Bootstrap, 1,000"],
      [0, "Asymptotic"],
    ],
    firstReplicates,
  );
  const errors = select([
    ["sampling", "Sampling"],
    ["misfit", "Misfit too"],
  ]);
  const errorsField = field("Errors cover", errors);
  return {
    model,
    controls: [
      field("Curve", model),
      field("Estimator", estimator),
      field("Intervals", replicates),
      errorsField,
    ],
    prepare() {
      offer(model, [["", "Recommended for the data"], ...modelChoices()]);
      offer(estimator, estimatorChoices(model.value));
      errorsField.hidden = !estimatorChoices().some(([name]) => name === "poisson");
    },
    fields: () => ({
      model: model.value || null,
      estimator: estimator.value || null,
      bootstrap: { replicates: Number(replicates.value) },
      errors: errorsField.hidden ? null : errors.value,
    }),
  };
}
