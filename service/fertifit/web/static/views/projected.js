// How a projection is shown: one population's, or that of regions and their whole.

import { chart, MOST_NAMED_LINES } from "../chart.js";
import { button, el, field, select } from "../dom.js";
import { counted, figure, fixed, percent, range } from "../format.js";
import { prose, remarks, warningList } from "../messages.js";
import { folded, following, keyFigures } from "../parts.js";
import { nearest } from "../selection.js";
import { choose, state } from "../state.js";
import { table, withInterval } from "../table.js";
import { birthsIn } from "./one-schedule.js";

const whole = (count) => fixed(count, 0);
const forChart = (years) => years.map((year) => ({ ...year, rows: null, rates: null }));
const spanOf = (years) => [...new Set([years[0].year, years.at(-1).year])].join("–");
const birthsCell = ({ births, lower, upper }) => withInterval(births, lower, upper, whole);
const totalCell = ({ tfr, tfr_lower, tfr_upper }) =>
  withInterval(tfr, tfr_lower, tfr_upper, figure);

export function totalOf({ rows }) {
  const rateOf = ({ rate, births, exposure }) => rate ?? (exposure ? births / exposure : 0);
  return rows.reduce((sum, row) => sum + row.width * rateOf(row), 0);
}

/** The years with figures at as many main ages as any has. A sum over fewer would show as a fall. */
function withoutGaps(history) {
  const agesIn = ({ rows }) =>
    rows
      .filter(({ age, exposure }) => age >= 15 && age < 45 && exposure !== 0)
      .reduce((sum, { width }) => sum + width, 0);
  const most = Math.max(...history.map(agesIn));
  // Only the service can complete counts that are absent, hidden or without an age.
  const isCounted = ({ rows, births_age_unknown }) =>
    !births_age_unknown && rows.every(({ births_upper }) => births_upper == null);
  return history.filter((each) => agesIn(each) === most && isCounted(each) && totalOf(each) > 0);
}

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
      one(year.births, year.lower, year.upper, whole),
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

function charts(variants, observed, subject) {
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
    hasBirths && chart("Projected births", description, { kind: "births", projection }),
    !hasPanel && chart("Projected total fertility", description, { kind: "tfr", projection }),
  ];
}

function byYear(variants) {
  const rows = variants.flatMap(({ name, years }) =>
    years.map((year) => [
      `${year.year}`,
      name,
      birthsCell(year),
      whole(year.girls),
      whole(year.boys),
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

// The page has no fields for a range of total fertility.
const withoutRange = (text) => text.replace(/: give [^.]*`tfr_lower`[^.]*/, "");

const meaningOf = (variants) =>
  [...new Set(variants.map(({ intervals }) => intervals.description))].map((text) =>
    el("p.muted", {}, el("strong", {}, "The interval: "), prose(withoutRange(text))),
  );

const noticesOf = (result) =>
  [result, ...result.scenarios]
    .flatMap(({ warnings }) => warnings)
    .filter(({ code }) => code !== "years_from_scenario");

export function renderPopulation(result, { basis, doubts }) {
  const { years, intervals, scenarios, keys, population_keys } = result;
  const main = { name: scenarios.length ? "Main projection" : null, years, intervals };
  const variants = result.main_is_requested || !scenarios.length ? [main, ...scenarios] : scenarios;
  return {
    heading: `${years[0].births == null ? "Fertility" : "Births"}, ${spanOf(years)}`,
    subheading: basis,
    notices: [...doubts, ...noticesOf(result)],
    content: [
      headline(variants),
      charts(variants, result.observed, { keys, population_keys }),
      meaningOf(variants),
      byYear(variants),
    ],
  };
}

/** `places` are those of each region's schedules in the file, and `doubts` the page's warnings. */
export function renderRegions(result, { basis, body, places: placesSent, doubts }) {
  // A total that was sent among the regions comes back as their whole.
  const sent = result.regions.map(({ label }) => body.regions.findIndex((r) => r.label === label));
  const places = sent.map((n) => placesSent[n]);
  const repeats = result.scenarios.some(({ name }) => name === result.scenario);
  const main = { ...result, name: result.scenarios.length ? "Main projection" : null };
  const variants = repeats ? result.scenarios : [main, ...result.scenarios];
  const totals = variants.map(({ name, total }) => ({ name, ...total }));
  const shown = select(
    variants.map(({ name }, n) => [n, name]),
    variants.findIndex(({ name }) => name === result.scenario),
  );
  const regions = () => variants[shown.value].regions;
  const chosen = () => places.findIndex((own) => own.includes(state.chosen));

  function open(n) {
    choose(nearest(places[n]));
    detail.element.querySelector("h2").focus();
  }

  function sideBySide() {
    const { name, total, intervals } = variants[shown.value];
    const projection = {
      scenario: name,
      years: forChart(total.years),
      intervals,
      observed: result.observed,
      regions: regions().map(({ label, years }) => ({ label, years: forChart(years) })),
    };
    const label = places.length > MOST_NAMED_LINES && regions()[chosen()]?.label;
    const request = { kind: "regions", projection, highlight: label ? [label] : null };
    return chart(
      "Total fertility by region",
      "A line for each region. The figures are in the table.",
      request,
      open,
    );
  }

  function byRegion() {
    const [first, last] = [result.total.years[0].year, result.total.years.at(-1).year];
    const row = ({ label, years }, n) => [
      button(label ?? `Region ${n + 1}`, () => open(n), ".link"),
      first < last && birthsCell(years[0]),
      birthsCell(years.at(-1)),
      totalCell(years.at(-1)),
      remarks(result.regions[n]),
    ];
    const headers = [
      "Region",
      `Births, ${first}`,
      `Births, ${last}`,
      `Total fertility, ${last}`,
      "Remarks",
    ];
    return table("By region", headers, regions().map(row), [0, 4]);
  }

  function inFull() {
    const n = chosen();
    if (n < 0) return null;
    const own = variants.map(({ name, regions: all, intervals }) => ({
      name,
      years: all[n].years,
      intervals,
    }));
    const past = withoutGaps(body.regions[sent[n]].history)
      .filter(({ year_span }) => year_span === 1)
      .toSorted((a, b) => a.year - b.year);
    const observed = past.map((each) => ({
      year: each.year,
      births: birthsIn(each),
      tfr: totalOf(each),
    }));
    return [
      el("h2", { tabindex: -1 }, result.regions[n].label),
      warningList(result.regions[n].warnings),
      headline(own),
      charts(own, observed, { keys: result.regions[n].keys })[0],
      folded("The region by year", byYear(own)),
    ];
  }

  const detail = following(chosen, inFull, "section.stack.chosen");
  const parts = [
    following(() => `${shown.value} ${chosen()}`, sideBySide),
    following(() => shown.value, byRegion),
    detail,
  ];
  shown.addEventListener("change", () => parts.forEach((part) => part.follow()));
  return {
    heading: `Births in ${counted(places.length, "region")}, ${spanOf(result.total.years)}`,
    subheading: basis,
    notices: [...doubts, ...noticesOf(result)],
    content: [
      headline(totals),
      charts(totals, result.observed, {})[0],
      variants.length > 1 && field("Variant of the regions", shown),
      parts.map(({ element }) => element),
      meaningOf(variants),
      folded("All regions together, by year", byYear(totals)),
    ],
    parts,
  };
}
