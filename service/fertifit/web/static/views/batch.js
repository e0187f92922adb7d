// One curve on each of many schedules.

import { fieldsOf } from "../fields.js";
import { counted, sentence } from "../format.js";
import { jobView } from "../job.js";
import { isNote, someWarned } from "../messages.js";
import { scope } from "../selection.js";
import { SMOOTHED, titleOf } from "../state.js";
import { explorer } from "./explorer.js";
import { BEST_FORMULA, fitOptions } from "./fit-options.js";

export const MOST_UNASKED = 600;

function show({ results, warnings }, of) {
  const fits = results.map(({ fit }) => fit).filter(Boolean);
  const [first] = fits;
  const items = results.map(({ fit, ...item }) => ({ ...item, result: fit }));
  // A note that every fit carries, such as why the curve was chosen, is about the whole batch.
  const shared = (first?.warnings ?? []).filter(
    (note) =>
      isNote(note) && fits.every((fit) => fit.warnings.some((n) => n.message === note.message)),
  );
  return {
    text: first
      ? `${titleOf(first.model)}. ${sentence(first.estimator)}. Fitted to ${counted(fits.length, "schedule")}.`
      : "No schedule could be fitted.",
    notices: [...warnings, ...someWarned(fits, "fit"), ...shared],
    content: explorer(items, first?.confidence ?? 0.95, of),
  };
}

export const batchView = jobView(() => {
  const { field, keys, count } = scope("batch");
  const options = fitOptions("batch", { isQuick: true });
  const [model, replicates] = [options.model.value, Number(options.bootstrap.value)];
  const isHeavy = model === BEST_FORMULA || (model !== SMOOTHED && replicates > 0);
  const borrow = ["borrow_strength", "Borrow strength from the other areas", { type: "tick" }];
  return {
    route: "fit-batch",
    keys,
    fields: [field, Object.values(options), model === SMOOTHED && fieldsOf("batch")(...borrow)],
    lacking: count < 2 && "This file holds one schedule. “Graduate” fits it.",
    isSlow: count > MOST_UNASKED / (isHeavy ? 20 : 1),
    show,
  };
});
