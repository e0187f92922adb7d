// The file's schedules, the keys that tell them apart, and the one that is chosen.

import { inOrder } from "./format.js";
import { lastRead } from "./reading.js";
import { setting } from "./state.js";

export const valueOf = ({ keys }, name) => keys.find((key) => key.name === name)?.value;
export const idOf = ({ keys }) => JSON.stringify(keys);
export const nameOf = (keys) =>
  [...new Set(keys.map(({ value }) => value))].filter(Boolean).join(", ");
const has = (item, keys) => keys.every(({ name, value }) => valueOf(item, name) === value);

/** Whether each value of `one` goes with a single value of `other`, as a code does with a name. */
function tells(items, one, other) {
  const seen = new Map(items.map((each) => [one(each), other(each)]));
  return items.every((each) => seen.get(one(each)) === other(each));
}

const indexes = new WeakMap();

/** The schedules by their keys, their series, and the `keys` that vary, with the time last. */
function indexOf(table) {
  const { schedules: all, time_series } = table;
  const [first] = time_series;
  const orders = new Set(all.map(({ birth_order }) => birth_order));
  const keys = all[0].keys.map(({ name }) => {
    const of = (each) => valueOf(each, name);
    const order = (each) => each.birth_order;
    const isOrder = orders.size > 1 && tells(all, of, order) && tells(all, order, of);
    const role = first && of(first) === undefined ? first.by : isOrder ? "birth order" : "area";
    return { name, of, role, isTime: role === first?.by, values: [...new Set(all.map(of))] };
  });
  const varying = keys
    .filter(({ values }) => values.length > 1)
    .sort((a, b) => a.isTime - b.isTime);
  for (const [place, key] of varying.entries()) {
    key.values.sort(inOrder);
    const isTied = ({ of }) => !key.isTime && (tells(all, of, key.of) || tells(all, key.of, of));
    key.toldBy = varying.filter(({ of }) => tells(all, of, key.of));
    // Such as a code after its name, which adds nothing to what a population is called.
    key.isTwin = key.role === "area" && key.toldBy[0] !== key && key.toldBy[0].role === "area";
    // Those before it, which stay as they are when it is changed.
    key.under = varying.slice(0, place).filter((other) => !other.isTime && !isTied(other));
  }
  const members = time_series.flatMap((own) => own.members.map((m) => [idOf(all[m.index]), own]));
  const byId = new Map(all.map((each) => [idOf(each), each]));
  const areaKeys = keys.filter(({ role }) => role === "area");
  return { all, byId, keys: varying, areaKeys, series: new Map(members), time_series };
}

function index() {
  const table = lastRead("reading");
  if (!["rates", "births_and_exposure"].includes(table?.holds)) return null;
  if (!indexes.has(table)) indexes.set(table, indexOf(table));
  return indexes.get(table);
}

export const schedules = () => index()?.all ?? [];
export const varyingKeys = () => index()?.keys ?? [];
export const allSeries = () => index()?.time_series ?? [];
/** The file's schedule that has the keys of a result, if it has one. */
export const scheduleOf = (result) => index().byId.get(idOf(result));
/** The schedules that differ from this one in their year, or their cohort, alone. */
export const seriesOf = (item) => item && index().series.get(idOf(item));

/** Of some schedules, that with the most of `wanted`'s keys, from the first on; then the latest. */
export function nearest(some, wanted) {
  for (const { of } of wanted ? varyingKeys() : []) {
    const alike = some.filter((each) => of(each) === of(wanted));
    if (alike.length) some = alike;
  }
  // The last cohorts are unfinished.
  const rank = ({ year, cohort, rows }) => year ?? (cohort ? rows.length + cohort / 1e4 : 0);
  return some.reduce((best, each) => (rank(each) > rank(best) ? each : best));
}

/** The chosen schedule, or the nearest to it that a corrected reading has left. */
export function schedule() {
  const { value } = setting("chosen");
  return index() && ((value && scheduleOf(value)) ?? nearest(schedules(), value));
}

export const choose = ({ keys }) => setting("chosen").set({ keys });

/** The chosen schedule's values of the keys that vary, or of those that pass a test. */
export function chosenKeys(test = () => true) {
  const chosen = schedule();
  return varyingKeys()
    .filter(test)
    .map((key) => ({ ...key, value: key.of(chosen) }));
}

/** The name of the chosen area, even if the file has no other. */
export function areaName() {
  const named = (index()?.areaKeys ?? []).filter(({ isTwin }) => !isTwin);
  return nameOf(named.map(({ of }) => ({ value: of(schedule()) })));
}

/** Tells the chosen population from the file's others, whatever the year. */
export const populationId = () => chosenKeys(({ isTime }) => !isTime).map(({ value }) => value);

export const schedulesWith = (keys) => schedules().filter((each) => has(each, keys));
