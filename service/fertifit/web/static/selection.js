// Sets of the file's schedules: the keys that select them for a job, and what they are called.

import { fieldsOf, notSent } from "./fields.js";
import { fixed, sentence } from "./format.js";
import {
  areaName,
  chosenKeys,
  idOf,
  nameOf,
  schedule,
  schedulesWith,
  seriesOf,
  valueOf,
  varyingKeys,
} from "./schedules.js";
import { state } from "./state.js";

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
    if (key.role !== "birth order") return key.isTwin && keys.length > 1 ? {} : key;
    return { value: more.length || !key.value ? "all birth orders" : `birth order ${key.value}` };
  });
  if (keys.some(({ role }) => role === "area")) return nameOf(names);
  const isOfOne = !varyingKeys().some(({ role }) => role === "area");
  return nameOf([{ value: (isOfOne && areaName()) || state.data.file.name }, ...names]);
}
