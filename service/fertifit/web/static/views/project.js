// Births by year, from women and their fertility: the options, and the request that they make.

import { DATES } from "../overrides.js";
import { analysis } from "../analysis.js";
import { el, field, offer, select, sets, yearField } from "../dom.js";
import { chosenSeries, keysAgree, placesIn, schedulesAt, wholeSeries } from "../selection.js";
import { schedule, scheduleName, state } from "../state.js";
import { assumptionsControl } from "./assumptions.js";
import { renderPopulation, renderRegions, totalOf } from "./projected.js";
import { womenControl } from "./women.js";

const USUAL_HORIZON = 20;
const MOST_NAMED = 5;

const history = () => (chosenSeries()?.by === "year" ? wholeSeries() : []);
const allSeries = () =>
  schedule() ? state.table.time_series.filter(({ by }) => by === "year") : [];
const nameOf = ({ keys }) => [...new Set(keys.map(({ value }) => value))].join(", ");
const lastYearOf = (items) => items.reduce((last, { year }) => Math.max(last, year ?? 0), 0);

function sources() {
  const years = history().map(({ year }) => year);
  const whose = allSeries().length > 1 && years.length ? `${nameOf(chosenSeries())}: the` : "The";
  return [
    new Set(years).size > 1 && [
      "history",
      `${whose} trend of ${Math.min(...years)}–${Math.max(...years)}`,
    ],
    allSeries().length > 1 && ["regions", "All regions, adding up to their whole"],
    schedule() && ["base", `The rates of ${scheduleName()}`],
    ["assumptions", "Assumptions alone"],
  ].filter(Boolean);
}

/** Each population of women with the series whose keys name it, and the names of any left over. */
function matched(populations) {
  const pairs = populations.map((women) => [
    women,
    allSeries().filter(({ keys }) => keysAgree(keys, women.keys)),
  ]);
  const found = pairs.filter(([, series]) => series.length > 0);
  const used = found.flatMap(([, series]) => series);
  const lacking = {
    "past rates": pairs.filter(([, series]) => !series.length).map(([women]) => women.label),
    women: allSeries()
      .filter((series) => !used.includes(series))
      .map(nameOf),
  };
  const described = ([what, names]) =>
    `Without ${what}: ${names.slice(0, MOST_NAMED).join("; ")}${names.length > MOST_NAMED ? " and more" : ""}.`;
  return {
    women: found.map(([women]) => women),
    places: found.map(([, series]) => series.flatMap(placesIn)),
    isAmbiguous: new Set(used).size < used.length,
    unmatched: Object.entries(lacking)
      .filter(([, names]) => names.length)
      .map(described),
  };
}

export function projectView() {
  const women = womenControl();
  const source = select([]);
  const horizon = sets("last_year", yearField());
  const date = sets("population_date", select(DATES));
  const dateField = field("Women counted at", date);
  women.element.addEventListener("change", () => (date.value = women.counted() ?? date.value));
  const longRun = sets(
    "long_run_tfr",
    el("input", { type: "number", min: 0.001, max: 20, step: "any", placeholder: "Automatic" }),
  );
  const longRunField = field("Long-run total", longRun);
  const latest = () =>
    source.value === "base"
      ? schedule()
      : history().findLast(({ year }) => year === lastYearOf(history()));
  const assumptions = assumptionsControl(() => ({
    whose: whose(),
    year: lastYear(),
    tfr: totalToday(),
  }));
  let offered = "";
  let fileName = null;

  function whose() {
    if (!schedule() || source.value === "assumptions") return null;
    const own =
      source.value === "regions"
        ? "all regions together"
        : allSeries().length > 1 && chosenSeries() && nameOf(chosenSeries());
    return own ? `${own} in ${fileName}` : fileName;
  }

  /** Of all that is projected, in its last year; null if the regions' women are not known. */
  function totalToday() {
    if (!latest()) return null;
    const isOfRegions = source.value === "regions";
    const all = isOfRegions
      ? schedulesAt(allSeries().flatMap(placesIn))
      : source.value === "base"
        ? [latest()]
        : history();
    const last = all.filter(({ year }) => year === latest().year);
    if (!isOfRegions) return last.reduce((sum, each) => sum + totalOf(each), 0);
    const sums = new Map();
    for (const { age, width, rate, births, exposure } of last.flatMap(({ rows }) => rows)) {
      const sum = sums.get(age) ?? { width, births: 0, exposure: 0 };
      sums.set(age, {
        width,
        births: sum.births + (births ?? rate * exposure),
        exposure: sum.exposure + exposure,
      });
    }
    return totalOf({ rows: [...sums.values()] }) || null;
  }

  /** Women who reach beyond the rates set the horizon. A single stock of them is aged forward. */
  function usualLastYear() {
    const ofRates = latest()?.year ?? 0;
    const rows = (women.population() ?? women.populations()[0])?.rows ?? [];
    const ofWomen = lastYearOf(rows);
    const isProjected = ofWomen > ofRates + 1 && rows.some(({ year }) => year < ofWomen);
    return isProjected
      ? null
      : (Math.max(ofRates, ofWomen) || new Date().getFullYear()) + USUAL_HORIZON;
  }
  const lastYear = () =>
    horizon.valueAsNumber || (usualLastYear() ?? lastYearOf(women.populations()[0].rows));

  function prepare() {
    // New data start again from their best source; a new year of the same series does not.
    const choices = sources();
    const name = state.source?.file.name;
    // Women belong to their rates. A file of the same name is those rates, mended.
    if (fileName && name !== fileName) women.clear();
    fileName = name;
    const kinds = [name, ...choices.map(([kind]) => kind)].join();
    offer(source, choices, kinds === offered ? source.value : "");
    offered = kinds;
    women.prepare(source.value !== "regions");
    horizon.placeholder = usualLastYear() ?? "The women’s last";
    dateField.hidden = !women.populations().length;
    longRunField.hidden = source.value === "assumptions";
    assumptions.prepare();
  }

  function ofRegions(shared, basis) {
    if (!women.populations().length)
      return "Add the women by region, year and age, and the regions’ births appear here.";
    const { women: found, places, isAmbiguous, unmatched } = matched(women.populations());
    if (!found.length)
      return "No region is in both files. Give each a column that names the regions alike.";
    if (isAmbiguous)
      return "Several populations of women go with one region. Keep one, under “Correct the reading of the women”.";
    if (unmatched.length)
      return `${unmatched.join(" ")} Spell each region alike in both files, or name those to project under “Keep only” in the reading of each.`;
    const regions = found.map(({ label, keys, rows }, n) => ({
      label,
      keys,
      history: schedulesAt(places[n]),
      population: rows,
    }));
    const doubts = assumptions.warnings();
    return { route: "project-regions", body: { ...shared, regions }, basis, places, doubts };
  }

  function call() {
    const assumed = assumptions.values();
    if (assumed.some(({ year }) => year == null)) return "Give each assumption its year.";
    const isComplete = ["tfr", "mean_age"].every((name) => assumed.some((row) => name in row));
    if (source.value === "assumptions" && !isComplete) {
      return "Choose a file of rates, or add a year with its total fertility and mean age.";
    }
    const shared = {
      assumptions: assumed.length ? assumed : null,
      last_year: horizon.valueAsNumber || usualLastYear(),
      long_run_tfr: (!longRunField.hidden && longRun.valueAsNumber) || null,
      population_date: dateField.hidden ? null : date.value,
      population_age_definition: women.isByAgeReached() ? "reached" : null,
    };
    const moved =
      assumed.length && source.value !== "assumptions" ? ", moved by your assumptions" : "";
    const ofWomen = women.populations().length
      ? `The women are from ${women.name()}.`
      : "Add the women for births.";
    const basis = `${source.selectedOptions[0].text}${moved}. ${ofWomen}`;
    if (source.value === "regions") return ofRegions(shared, basis);
    if (source.value === "base" && schedule().year == null && !women.populations().length) {
      return "Add the women by year and age, and their births appear here.";
    }
    if (women.populations().length && !women.population()) {
      return "None of the populations in the file of women has the name of these rates. Choose the right one under “Population”.";
    }
    const body = {
      ...shared,
      base: source.value === "base" ? schedule() : null,
      history: source.value === "history" ? history() : null,
      population_keys: women.population()?.keys,
      population: women.population()?.rows,
    };
    return { route: "project-births", body, basis, doubts: assumptions.warnings() };
  }

  return analysis({
    id: "project",
    title: "Project",
    action: "Project",
    needsNoRates: true,
    controls: [
      field("Fertility from", source),
      field("Project to the year", horizon),
      longRunField,
      dateField,
      women.element,
      assumptions.element,
    ],
    prepare,
    call,
    render: (result, made) => (made.places ? renderRegions : renderPopulation)(result, made),
  });
}
