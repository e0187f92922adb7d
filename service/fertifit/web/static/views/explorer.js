// Many results at once: their trends, their ranking and their table, and the chosen one in full.

import { chart, excerpt, MOST_NAMED_LINES } from "../chart.js";
import { button, el } from "../dom.js";
import { figure, fixed, named, percent } from "../format.js";
import { open } from "../job.js";
import { remarks, warningList } from "../messages.js";
import { folded, inFull } from "../parts.js";
import { chosenKeys, idOf, schedule, scheduleOf, seriesOf } from "../schedules.js";
import { whose } from "../selection.js";
import { modelNamed } from "../state.js";
import { table, withInterval } from "../table.js";
import { age, birthsIn, headline, ratesTable } from "./one-schedule.js";

const timeOf = ({ year, cohort }) => year ?? cohort;

/** A result's name, which opens it. A year that was estimated has no schedule to open. */
export const link = (item) =>
  scheduleOf(item) ? button(item.label, () => open(item), ".link") : item.label;

function indicatorCells(result, name, format) {
  const found = (result && named(result.indicators, name)) ?? {};
  return [
    withInterval(found.value, found.lower, found.upper, format),
    withInterval(found.observed, found.observed_lower, found.observed_upper, format),
  ];
}

function results(caption, items, confidence) {
  const curve = modelNamed(items.find(({ result }) => result)?.result.model);
  const names = curve && !curve.penalised ? curve.parameters.map(({ name }) => name) : [];
  const row = ({ result, error, ...item }) => [
    link(item),
    fixed(birthsIn(scheduleOf(item)), 0),
    ...indicatorCells(result, "tfr", figure),
    ...indicatorCells(result, "mean_age", age),
    ...names.map((name) => figure(result && named(result.parameters, name)?.value)),
    remarks(result, error),
  ];
  const indicators = ["Total fertility", "Observed total", "Mean age", "Observed age"];
  const headers = ["Schedule", "Births", ...indicators, ...names, "Remarks"];
  const note = `Under a figure is its ${percent(confidence)} interval. The downloads hold every result.`;
  return [
    table(caption, headers, items.map(row), [0, headers.length - 1]),
    el("p.muted", {}, note),
  ];
}

function oneResult({ label, result, error }, confidence) {
  if (!result) return inFull(label, warningList([{ message: error.detail }]));
  const of = whose(chosenKeys());
  const request = { kind: "rates", curves: [{ ...result, confidence }] };
  return inFull(
    label,
    warningList(result.warnings),
    headline(result, confidence),
    chart("Observed and fitted rates", "The figures are under “Rates by age”.", request, { of }),
    folded("Rates by age", ratesTable(result, schedule(), confidence)),
  );
}

/** `items` have the `label` and the `keys` of their schedule, and a `result` or an `error`. */
export function explorer(items, confidence, of) {
  const given = schedule();
  const [time, series] = [timeOf(given), seriesOf(given)];
  const sound = items.filter(({ result }) => result);
  const chosen = items.find((item) => idOf(item) === idOf(given));
  const isOverTime = new Set(sound.map(({ result }) => timeOf(result))).size > 1;
  const inYear = items.filter((item) => timeOf(item.result ?? scheduleOf(item) ?? {}) === time);
  const ranked = inYear.filter(({ result }) => result);
  const inSeries = series ? sound.filter((item) => seriesOf(item) === series) : [];
  const when = isOverTime ? `, ${time}` : "";
  // A label that gives the time alone, as that of all births may, names no line.
  const isNamed = chosen?.result && chosen.label && chosen.label !== `${time}`;

  function drawn(kind, caption, description, some, { lines = 0, name = of } = {}) {
    const withRows = ["curves", "heat_map"].includes(kind);
    const curves = some.map(({ result }) => excerpt(result, { withRows, confidence }));
    const highlight = isNamed && lines > MOST_NAMED_LINES ? [chosen.label] : null;
    const onpick = (n) => scheduleOf(some[n]) && open(some[n]);
    return chart(caption, description, { kind, curves, highlight }, { of: name, onpick });
  }

  const lines = new Set(sound.map(seriesOf).filter(Boolean)).size;
  return [
    isOverTime &&
      drawn(
        "parameters",
        "Over time",
        "A panel for each indicator, with a line for each area.",
        sound,
        { lines },
      ),
    chosen && oneResult(chosen, confidence),
    inSeries.length > 1 &&
      drawn(
        "heat_map",
        `By age and ${series.by}`,
        "The chosen area's rates as shades of colour.",
        inSeries,
        { name: whose(chosenKeys(({ isTime }) => !isTime)) },
      ),
    ranked.length > 1 && [
      drawn(
        "ranked",
        `Total fertility, ranked${when}`,
        "Each area's total with its interval.",
        ranked,
        { lines: Infinity },
      ),
      drawn("curves", `Rates by age${when}`, "A line for each area.", ranked, {
        lines: ranked.length,
      }),
    ],
    inYear.length > 1 && inYear.length < items.length
      ? results(`Results for ${time}`, inYear, confidence)
      : results("Results", items, confidence),
  ];
}
