// Births by year, from women and their fertility: the options, and the call that they make.

import { post } from "../api.js";
import { fieldsOf, grouped, listed, notSent, NUMBER, numberIn } from "../fields.js";
import { callOf, jobView } from "../job.js";
import {
  allSeries,
  areaName,
  chosenKeys,
  nameOf,
  schedule,
  seriesOf,
  varyingKeys,
} from "../schedules.js";
import { population, whose } from "../selection.js";
import { assumptionsField } from "./assumptions.js";
import { adjustedRates, isCensus } from "./census.js";
import { rateWidth } from "./one-schedule.js";
import { showPopulation, showRegions } from "./projected.js";
import { women } from "./women.js";

const USUAL_HORIZON = 20;
const MOST_UNASKED = 100;

const lastOf = (years) => years.reduce((last, year) => Math.max(last, year ?? 0), 0);
const yearsIn = (series) => (series?.by === "year" ? series.members.map(({ time }) => time) : []);
const areaKeys = () => varyingKeys().filter(({ role }) => role === "area");

/** Where the fertility can come from: the text of each choice, its last year and its call. */
function sources() {
  const years = yearsIn(seriesOf(schedule()));
  const { keys, field } = population("project");
  const route = "project-births";
  return Object.entries({
    census: isCensus() && {
      text: "The census’s adjusted rates",
      year: schedule().year,
      call: { route, part: "base", keys: chosenKeys() },
    },
    history: years.length > 1 && {
      text: `The history of ${Math.min(...years)}–${lastOf(years)}`,
      year: lastOf(years),
      call: { route, part: "history", keys },
      orders: field,
    },
    base: schedule() && {
      text: "The chosen schedule’s rates",
      year: schedule().year,
      call: { route, part: "base", keys: chosenKeys() },
    },
    regions: areaKeys().length * years.length > 0 && {
      text: "All regions, adding up to their whole",
      year: lastOf(allSeries().flatMap(yearsIn)),
      call: {
        route: "project-regions",
        part: "history",
        isSlow: allSeries().length > MOST_UNASKED,
      },
    },
    assumptions: { text: "Assumptions alone", call: { route, part: null } },
  }).filter(([, source]) => source);
}

/** Women who reach beyond the rates set the horizon. A single stock of them is aged forward. */
function usualLastYear(ofRates, rows) {
  const ofWomen = lastOf(rows.map(({ year }) => year));
  const isProjected = ofWomen > (ofRates ?? 0) + 1 && rows.some(({ year }) => year < ofWomen);
  const start = lastOf([ofRates, ofWomen]) || new Date().getFullYear();
  return isProjected ? null : start + USUAL_HORIZON;
}

/** The last total that a projection without assumptions observes, if it can be made. */
async function totalToday(job, fields) {
  try {
    const { observed, years } = await (
      await post(callOf({ ...job, fields: listed(fields) }))
    ).json();
    return (observed.at(-1) ?? years[0]).tfr;
  } catch {
    return null;
  }
}

function describe() {
  const [own, offered] = [fieldsOf("project"), sources()];
  const choices = offered.map(([kind, { text }]) => [kind, text]);
  const from = own("from", "Fertility from", { choices, sends: notSent });
  const { text, year, call, orders } = new Map(offered).get(from.value);
  const [isOfRegions, hasRates] = [from.value === "regions", Boolean(call.part)];
  const derived = from.value === "census" ? adjustedRates() : null;
  const mothers = women(!isOfRegions);
  const usual = usualLastYear(year, mothers.rows);
  const horizon = own("last_year", "Project to the year", {
    type: "number",
    placeholder: usual ?? "The women’s last",
    sends: (typed) => (typed || usual ? [["last_year", typed ? numberIn(typed) : usual]] : []),
  });

  // A level that is assumed for one population says nothing of another in the same file.
  const people = isOfRegions ? "all regions" : [areaName(), nameOf(population("project").keys)];
  const ofPeople = fieldsOf(`project for ${people}`);
  const assumptions = assumptionsField(ofPeople, isOfRegions ? areaKeys() : [], async () => ({
    year: horizon.value || (usual ?? lastOf(mothers.rows.map((row) => row.year))),
    tfr: hasRates && (await totalToday({ ...call, derived }, [horizon, mothers.fields])),
  }));
  const hasWomen = mothers.fields[0].isSet;
  const moved = hasRates && assumptions.isSet ? ", moved by your assumptions" : "";
  const basis = `${text}${moved}.${hasWomen ? "" : " Add the women for births."}`;
  return {
    ...call,
    derived,
    of: hasRates ? whose(call.keys ?? []) : (mothers.fields[0].value.name ?? ""),
    fields: [
      from,
      orders,
      horizon,
      mothers.fields,
      assumptions,
      grouped(
        "Long-run total, ages and periods",
        hasRates && ofPeople("long_run_tfr", "Long-run total", NUMBER),
        rateWidth(own),
        own("period_years", "Years in a period", {
          type: "number",
          placeholder: "None, or such as 5",
        }),
      ),
    ],
    isPending: mothers.isPending || derived?.isPending,
    lacking:
      derived?.lacking ||
      mothers.lacking ||
      (!hasRates &&
        !assumptions.isSet &&
        "Choose a file of rates, or add a year with its total fertility and mean age.") ||
      (hasRates &&
        year == null &&
        !hasWomen &&
        "Add the women by year and age, and their births appear here."),
    show: (result, of) => ({
      ...(isOfRegions ? showRegions : showPopulation)(result, of),
      text: basis,
    }),
  };
}

export const projectView = jobView(describe, { needsNoFile: true });
