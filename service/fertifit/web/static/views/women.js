// The women of a projection: their file, how it is read, and which population in it.

import { called, example } from "../api.js";
import { button, el } from "../dom.js";
import { entriesOf, fieldsOf, giveTable, grouped, mistakesIn, tableControl } from "../fields.js";
import { prose } from "../messages.js";
import {
  AGE_DEFINITIONS,
  DATES,
  lastRead,
  oneOf,
  readerFields,
  readerOptions,
} from "../reading.js";
import { areaName } from "../schedules.js";
import { notWider, termOf } from "../selection.js";
import { state } from "../state.js";
import { isCensus } from "./census.js";
import { withSaving } from "./check.js";

const PREFIX = "population_";
// The reader's options that mean nothing for a table of women.
const OF_FERTILITY = `values unit tfr rate_ births_ weight_ standard_ birth_order cohort_ absent
  exposure(?!_col) suppressed recode age_def children_ mean_parity parity_ keep_`.split(/\s+/);
const MIGRATION = [
  ["history", "As in the past"],
  ["none", "None"],
];

/** The file of women, which keeps the area that was chosen when it was given. */
export function fileOfWomen(summary) {
  const field = fieldsOf("project")("population", "Women by year and age", { type: "table" });
  const area = areaName();
  const set = (table) => field.set(table && { ...table, area });
  const name = state.data.file?.example === "areas" ? "area_women" : "women";
  return {
    ...field,
    set,
    placeholder: "year,age,women",
    after: isCensus()
      ? button("Use the census’s women", () => set(state.data.file))
      : (state.data.file?.example || !state.data.file) &&
        button("Use simulated women", () => giveTable({ set }, example(name, "Women"))),
    control: (own) => [tableControl(own), summary && el("p.muted", {}, prose(summary))],
  };
}

/**
 * The `fields` of the women, their `rows` and whether those are still being read, and what is
 * `lacking`. `isOfOne` if one population is projected.
 */
export function women(isOfOne) {
  const file = fileOfWomen();
  if (!file.isSet) return { fields: [file], rows: [] };
  // What is said of one file of women is not said of the next.
  const owner = `women ${file.value.id ?? file.value.name}`;
  const own = fieldsOf(owner);
  const options = readerOptions(owner, lastRead(owner)?.reading).filter(
    ({ name }) => !OF_FERTILITY.some((start) => name.match(`^${start}`)),
  );
  const recode = entriesOf(readerFields().filter(({ name }) => name === "recode"));
  const entries = [["file", file.value], ["as_population", true], ...recode, ...entriesOf(options)];
  const read = mistakesIn(options) ? {} : called(owner, { route: "read-table", entries });
  const { populations = [], reading } = (read.error ? null : lastRead(owner)) ?? {};

  // Among several populations the service finds the one of these rates, unless one is picked.
  const labels = populations.map(({ label }) => [label, label]);
  const choices = [["", "Automatic"], ...labels];
  const picker = fieldsOf(`${owner} for ${areaName()}`)(`${PREFIX}select`, "Population", {
    choices,
  });
  const picked = (isOfOne && populations.find(({ label }) => label === picker.value)) || null;
  const keys = picked?.keys ?? [];
  const prefixed = (field) => ({
    ...withSaving(field, read.value),
    name: PREFIX + field.name,
    mention: PREFIX + field.name,
    label: `${field.label} (women)`,
    sends: () => notWider(entriesOf([field]), keys).map(([name, value]) => [PREFIX + name, value]),
  });
  picker.sends = () => keys.map((key) => [picker.name, termOf(key)]);
  const isNameless = populations.length === 1 && populations[0].keys.length === 0;
  return {
    fields: [
      fileOfWomen(reading?.summary),
      isOfOne && populations.length > 1 && picker,
      own(`${PREFIX}date`, "Women counted at", oneOf(DATES)),
      own(`${PREFIX}age_definition`, "Women’s age", oneOf(AGE_DEFINITIONS)),
      own("migration", "Migration", { choices: MIGRATION, hint: "When they are aged forward" }),
      grouped("Correct the reading of the women", options.map(prefixed)),
    ],
    rows: (picked ?? populations[0])?.rows ?? [],
    isPending: read.pending,
    lacking:
      isOfOne &&
      isNameless &&
      file.value.area !== areaName() &&
      `These women were given for ${file.value.area}, and their table names no area. Choose those of ${areaName()}, or remove them.`,
  };
}
