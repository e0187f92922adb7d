// How a projection is shown: one population's, or that of regions and their whole.

import { called } from "../api.js";
import { chart, MOST_NAMED_LINES } from "../chart.js";
import { button, el } from "../dom.js";
import { control, fieldsOf } from "../fields.js";
import { agesOf, counted, figure, fixed, percent, range, rateFormat } from "../format.js";
import { callOf, open } from "../job.js";
import { prose, remarks, warningList } from "../messages.js";
import { outcome } from "../outcome.js";
import { folded, inFull, keyFigures } from "../parts.js";
import { nearest, schedule, schedules, varyingKeys } from "../schedules.js";
import { population } from "../selection.js";
import { table, withInterval } from "../table.js";

const rounded = (count) => fixed(count, 0);
const forChart = (years) => years.map((year) => ({ ...year, rows: null, rates: null }));
const spanOf = (years) => [...new Set([years[0].year, years.at(-1).year])].join("–");
const birthsCell = ({ births, lower, upper }) => withInterval(births, lower, upper, rounded);
const totalCell = ({ tfr, tfr_lower, tfr_upper }) =>
  withInterval(tfr, tfr_lower, tfr_upper, figure);

/** `variants` have `years` and `intervals`, and a `name` if there are several. */
function headline(variants) {
  const figures = (year, { name, intervals }) => {
    const level = intervals.confidence ? percent(intervals.confidence) : "Range";
    const one = (value, lower, upper, format) => [
      format(value),
      name,
      lower != null && upper > lower && `${level}: ${range(lower, upper, format)}`,
    ];
    return [
      one(year.births, year.lower, year.upper, rounded),
      one(year.tfr, year.tfr_lower, year.tfr_upper, figure),
    ];
  };
  const last = variants[0].years.at(-1);
  const shown = variants.map((each) => figures(each.years.at(-1), each));
  return keyFigures([
    last.births != null && [`Births in ${last.year}`, ...shown.map(([births]) => births)],
    [`Total fertility in ${last.year}`, ...shown.map(([, total]) => total)],
  ]);
}

function charts(variants, observed, subject, about) {
  const lines = variants.map(({ name, years, intervals }) => ({
    name,
    years: forChart(years),
    intervals,
  }));
  const { years, intervals } = lines[0];
  const named = lines[0].name ? { scenarios: lines, main_is_requested: false } : {};
  const projection = { years, intervals, observed, ...named, ...subject };
  const description = "The observed past and the projection. The figures are in the table by year.";
  const hasBirths = years[0].births != null;
  // Without counted births, the chart of births has a panel of total fertility already.
  const hasPanel =
    hasBirths && observed.length > 0 && observed.every(({ births }) => births == null);
  return [
    hasBirths && chart("Projected births", description, { kind: "births", projection }, about),
    !hasPanel &&
      chart("Projected total fertility", description, { kind: "tfr", projection }, about),
  ];
}

function byYear(variants) {
  const rows = variants.flatMap(({ name, years }) =>
    years.map((year) => [
      `${year.year}`,
      name,
      birthsCell(year),
      rounded(year.girls),
      rounded(year.boys),
      totalCell(year),
      fixed(year.mean_age, 2),
    ]),
  );
  return table(
    "By year",
    ["Year", "Variant", "Births", "Girls", "Boys", "Total fertility", "Mean age"],
    rows,
    [0, 1],
  );
}

function byPeriod(variants) {
  const rows = variants.flatMap(({ name, periods }) =>
    periods.map((each) => [
      `${each.year}–${each.year + each.year_span - 1}`,
      name,
      birthsCell(each),
      figure(each.tfr),
    ]),
  );
  const headers = ["Period", "Variant", "Births", "Total fertility"];
  return rows.length > 0 && table("By period", headers, rows, [0, 1]);
}

/** In the first year and the last. The downloads hold every year. */
function byAge(variants) {
  const columns = variants.flatMap(({ name, years }) =>
    [...new Set([years[0], years.at(-1)])].map((each) => ({ ...each, name })),
  );
  const rate = rateFormat(columns[0].rates.map((row) => row.rate));
  const rows = columns[0].rates.map((row, n) => [
    agesOf(row),
    ...columns.map(({ rates }) => rate(rates[n]?.rate)),
  ]);
  const headers = columns.map(({ name, year }) => (name ? `${name}, ${year}` : `${year}`));
  return folded("Rates by age", table("Births per woman", ["Age", ...headers], rows));
}

const meaningOf = (variants) =>
  [...new Set(variants.map(({ intervals }) => intervals.description))].map((text) =>
    el("p.muted", {}, el("strong", {}, "The interval: "), prose(text)),
  );

const noticesOf = (result) =>
  [result, ...result.scenarios]
    .flatMap(({ warnings }) => warnings)
    .filter(({ code }) => code !== "years_from_scenario");

const titleOf = (years, of) =>
  `${years[0].births == null ? "Fertility" : "Births"}, ${spanOf(years)}${of && `: ${of}`}`;

export function showPopulation(result, of) {
  const { years, periods, intervals, scenarios, label, keys, population_keys } = result;
  const main = { name: scenarios.length ? "Main projection" : null, years, periods, intervals };
  const variants = result.main_is_requested || !scenarios.length ? [main, ...scenarios] : scenarios;
  return {
    title: titleOf(years, of),
    notices: noticesOf(result),
    content: [
      headline(variants),
      charts(variants, result.observed, { label, keys, population_keys }, { of }),
      meaningOf(variants),
      byPeriod(variants),
      byYear(variants),
      byAge(variants),
    ],
  };
}

/** A region has the keys of its women, which may differ in their names and their capitals. */
function isOf(region, given) {
  const values = region.keys.map(({ value }) => value.trim().toLowerCase());
  const areas = varyingKeys().filter(({ role }) => role === "area");
  const shared = areas.filter(({ of }) => values.includes(of(given).trim().toLowerCase()));
  // Of a code and its name, one is enough.
  return areas.every((key) => shared.some((other) => key.toldBy.includes(other)));
}

/** The chosen region in full. Its past is what a projection of it alone observes. */
function chosenRegion(result, variants, n) {
  const { label, keys, warnings, years } = result.regions[n];
  const own = variants.map(({ name, regions, intervals }) => ({ ...regions[n], name, intervals }));
  const call = callOf({ route: "project-births", part: "history", ...population("project") });
  call.entries.push(["last_year", years[0].year]);
  const past = called("past of the region", call);
  const about = { of: label, place: "region" };
  return inFull(
    label,
    warningList(warnings),
    headline(own),
    past.pending
      ? outcome(past)
      : charts(own, past.value?.observed ?? [], { label, keys }, about).find(Boolean),
    byPeriod(own),
    folded("The region by year", byYear(own)),
    byAge(own),
  );
}

export function showRegions(result, of) {
  const repeats = result.scenarios.some(({ name }) => name === result.scenario);
  const main = { ...result, name: result.scenarios.length ? "Main projection" : null };
  const variants = repeats ? result.scenarios : [main, ...result.scenarios];
  const totals = variants.map(({ name, total }) => ({ name, ...total }));
  const choices = variants.map(({ name }) => [`${name}`, name]);
  const picker = fieldsOf("regions shown")("variant", "Variant of the regions", { choices });
  const { name, total, intervals, regions } = variants.find((v) => `${v.name}` === picker.value);
  const [given, { years }] = [schedule(), total];
  const chosen = regions.findIndex((region) => isOf(region, given));

  function onpick(n) {
    const own = schedules().filter((each) => isOf(regions[n], each));
    if (own.length) open(nearest(own, schedule()));
  }

  const projection = {
    label: total.label,
    scenario: name,
    years: forChart(years),
    intervals,
    observed: result.observed,
    regions: regions.map((region) => ({ label: region.label, years: forChart(region.years) })),
  };
  const label = regions.length > MOST_NAMED_LINES && regions[chosen]?.label;
  const request = { kind: "regions", projection, highlight: label ? [label] : null };
  const description = "A line for each region. The figures are in the table.";
  const [first, last] = [years[0].year, years.at(-1).year];
  const row = (region, n) => [
    button(region.label ?? `Region ${n + 1}`, () => onpick(n), ".link"),
    first < last && birthsCell(region.years[0]),
    birthsCell(region.years.at(-1)),
    totalCell(region.years.at(-1)),
    remarks(result.regions[n]),
  ];
  const headers = [`Births, ${first}`, `Births, ${last}`, `Total fertility, ${last}`];
  const whole = `${total.label}, ${of}`;
  return {
    title: titleOf(years, counted(regions.length, "region")),
    notices: noticesOf(result),
    content: [
      headline(totals),
      charts(totals, result.observed, { label: total.label }, { of: whole }).find(Boolean),
      byPeriod(totals),
      variants.length > 1 && control(picker),
      chart("Total fertility by region", description, request, { of, onpick }),
      table("By region", ["Region", ...headers, "Remarks"], regions.map(row), [0, 4]),
      chosen >= 0 && chosenRegion(result, variants, chosen),
      meaningOf(variants),
      folded("All regions together, by year", byYear(totals)),
    ],
  };
}
