// The options that fitting one schedule and fitting all of them share.

import { el } from "../dom.js";
import { fieldsOf, notNumber, numberIn, textInput } from "../fields.js";
import { sentence } from "../format.js";
import { populationId } from "../schedules.js";
import { modelChoices, modelNamed, SMOOTHED, state, titleOf } from "../state.js";

export const BEST_FORMULA = "best_parametric";
const GENERAL = ["least_squares", "weighted_least_squares", "minimum_chi_square", "poisson"];
const REPLICATES = [
  ["200", "200 replicates"],
  ["1000", "1,000 replicates"],
  ["0", "A formula (quick)"],
];
const ERRORS = [
  ["auto", "Noise and misfit"],
  ["sampling", "Sampling noise alone"],
  ["misfit", "Misfit, in parameters too"],
];
// What a parameter can be given, with the field of the catalogue that has its default.
const HELD = { fixed: "held_at", lower: "lower", upper: "upper" };

/** Those that suit the curve. The first leaves the choice to the service. */
export function estimatorField(owner, model) {
  const suitable = modelNamed(model)?.estimators ?? GENERAL;
  const names = state.catalogue.estimators.map(({ name }) => name);
  const offered = names.filter((name) => suitable.includes(name)).map((n) => [n, sentence(n)]);
  return fieldsOf(owner)("estimator", "Estimator", { choices: [["", "Default"], ...offered] });
}

/** Holds a curve's parameters at values, or moves their bounds. Its value is by "name kind". */
function heldField(owner, curve) {
  // A value that is held for one population says nothing of another.
  const whose = owner === "fit" ? populationId() : "all";
  const field = fieldsOf(`${owner} ${curve.name} of ${whose}`)("parameters", "Parameters");
  const given = Object.entries(field.value).filter(([, text]) => text);
  const input = (parameter, kind) => {
    const [key, usual] = [`${parameter.name} ${kind}`, parameter[HELD[kind]]];
    return textInput(field.value[key] ?? "", (text) => field.set({ ...field.value, [key]: text }), {
      inputmode: "decimal",
      placeholder: usual == null ? "" : Number(usual.toPrecision(4)),
      "aria-label": key,
    });
  };
  const row = (parameter) =>
    el(
      "tr",
      {},
      el(
        "th.words",
        { scope: "row" },
        el("strong", {}, parameter.name),
        " ",
        el("small", {}, parameter.meaning),
      ),
      Object.keys(HELD).map((kind) => el("td.words", {}, input(parameter, kind))),
    );
  const headers = ["name", ...Object.keys(HELD)].map((text) =>
    el("th.words", { scope: "col" }, sentence(text)),
  );
  const body = el("tbody", {}, curve.parameters.map(row));
  const parameters = [...Map.groupBy(given, ([key]) => key.split(" ")[0])].map(([name, own]) => ({
    name,
    ...Object.fromEntries(own.map(([key, text]) => [key.split(" ")[1], numberIn(text)])),
  }));
  const request = { name: "request.json", text: JSON.stringify({ parameters }) };
  return {
    ...field,
    group: "Hold or bound parameters",
    hint: "The pale figures are the defaults. A bound frees a parameter that is held by default.",
    isSet: given.length > 0,
    text: given.map((each) => each.join(" ")).join("; "),
    mistake: given.map(([, text]) => notNumber(text)).find(Boolean),
    sends: () => (given.length ? [["request", request]] : []),
    control: () =>
      el("div.scroll", {}, el("table.held", {}, el("thead", {}, el("tr", {}, headers)), body)),
  };
}

/** By name, the fields that apply to the chosen curve. `isQuick` if there are many to fit. */
export function fitOptions(owner, { isQuick = false } = {}) {
  const own = fieldsOf(owner);
  const choices = [
    [SMOOTHED, titleOf(SMOOTHED)],
    [BEST_FORMULA, "The best published formula"],
    ...modelChoices().filter(([name]) => name !== SMOOTHED),
  ];
  const model = own("model", "Curve", { choices });
  const curve = modelNamed(model.value);
  // Smoothed rates have one estimator, and no shape that could misfit.
  const isCurve = model.value !== SMOOTHED;
  const replicates = isQuick ? [REPLICATES[2], ...REPLICATES.slice(0, 2)] : REPLICATES;
  return {
    model,
    estimator: isCurve && estimatorField(owner, model.value),
    bootstrap: own("bootstrap", "Intervals from", { choices: replicates }),
    errors: isCurve && own("errors", "Intervals cover", { choices: ERRORS }),
    held: curve && !curve.penalised && isCurve && heldField(owner, curve),
  };
}
