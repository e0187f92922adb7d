// Which of the file's schedules is chosen, and the keys that select it or a set that it is in.

import { fieldsOf, notSent } from "./fields.js";
import { fixed, inOrder, sentence } from "./format.js";
import { lastRead } from "./reading.js";
import { setting, state } from "./state.js";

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
    // Those before it, which stay as they are when it is changed.
    key.under = varying.slice(0, place).filter((other) => !other.isTime && !isTied(other));
  }
  const members = time_series.flatMap((own) => own.members.map((m) => [idOf(all[m.index]), own]));
  const byId = new Map(all.map((each) => [idOf(each), each]));
  const same = keys.filter(
    ({ values, role }) => values.length === 1 && role === "area" && values[0],
  );
  return {
    all,
    byId,
    keys: varying,
    same: same.map(({ values }) => ({ value: values[0] })),
    series: new Map(members),
    time_series,
  };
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
  return some.reduce((best, each) => (each.year > best.year ? each : best));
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
    .map(({ name, role, of }) => ({ name, role, value: of(chosen) }));
}

export const schedulesWith = (keys) => schedules().filter((each) => has(each, keys));

export const termOf = ({ name, value }) => `${name}=${value}`;

/** Terms of `select` for one key are alternatives, so the user's own for these keys must go. */
export function notWider(entries, keys) {
  const plain = (name) => name.toLowerCase().replace(/[^\p{L}\p{N}]|^birth(?=.order$)/gu, "");
  const names = keys.flatMap(({ name, role = "area" }) => [name, role === "area" ? name : role]);
  const isWider = (term) => names.map(plain).includes(plain(term.split("=")[0]));
  return entries.filter(([name, value]) => !(name === "select" && isWider(value)));
}

export const keyText = ({ role }, value) =>
  value || (role === "birth order" ? "All births" : "(empty)");

/** [label, text] for each key, as a result lists it among its settings. */
export const keySettings = (keys) =>
  [...Map.groupBy(keys, ({ name }) => name)].map(([name, own]) => [
    sentence(name),
    own.map((key) => keyText(key, key.value)).join(", "),
  ]);

/** The `field` that says which schedules a job takes, their `keys` and their `count`. */
export function scope(owner, { orOne = false } = {}) {
  const series = seriesOf(schedule());
  const offers = [
    orOne && ["one", "The chosen one", chosenKeys()],
    ["all", "All in the file", []],
    series && ["series", `All ${series.by}s of this one`, chosenKeys(({ isTime }) => !isTime)],
    ...chosenKeys().map((key) => [`key ${key.name}`, `All of ${keyText(key, key.value)}`, [key]]),
  ];
  // A code and its name, or a series and its area, are the same choice.
  const distinct = new Map();
  for (const [choice, text, keys] of offers.filter(Boolean)) {
    const own = schedulesWith(keys);
    const same = `${own.length} ${idOf(own[0])} ${idOf(own.at(-1))}`;
    const counted = own.length > 1 ? `${text} (${fixed(own.length, 0)})` : text;
    if (!distinct.has(same)) distinct.set(same, { choice, text: counted, keys, count: own.length });
  }
  const all = [...distinct.values()].filter(({ count }, place) => count > 1 || place === 0);
  const choices = all.map(({ choice, text }) => [choice, text]);
  const field = fieldsOf(owner)("scope", "Schedules", { choices, sends: notSent });
  return { ...all.find(({ choice }) => choice === field.value), field: all.length > 1 && field };
}

/** The `keys` of the chosen population over time, and a `field` for a file by birth order. */
export function population(owner) {
  const keys = chosenKeys(({ role }) => role === "area");
  const [order] = chosenKeys(({ role }) => role === "birth order");
  if (!order || schedule().birth_order == null) return { keys: order ? [...keys, order] : keys };
  const choices = [
    ["all", "All together"],
    ["one", "The chosen one alone"],
  ];
  const field = fieldsOf(owner)("orders", "Birth orders", { choices, sends: notSent });
  const orders = schedulesWith(keys).filter(({ birth_order }) => birth_order != null);
  const values = [...new Set(orders.map((each) => valueOf(each, order.name)))];
  const taken = field.value === "one" ? [order] : values.map((value) => ({ ...order, value }));
  return { keys: [...keys, ...taken], field };
}

/** What a set of keys is called: in headings, over charts and in the names of files. */
export function whose(keys) {
  const names = [...Map.groupBy(keys, ({ name }) => name).values()].map(([key, ...more]) => {
    if (key.role !== "birth order") return key;
    return { value: more.length || !key.value ? "all birth orders" : `birth order ${key.value}` };
  });
  if (keys.some(({ role }) => role === "area")) return nameOf(names);
  const { same, keys: varying } = index();
  const isOfOne = same.length > 0 && !varying.some(({ role }) => role === "area");
  return nameOf([...(isOfOne ? same : [{ value: state.data.file.name }]), ...names]);
}
