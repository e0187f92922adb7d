// The fields that correct the reader's guesses. Each is an option of POST /read-table.

import { el, field, select } from "./dom.js";
import { sentence } from "./format.js";

const UNITS = [
  ["per_woman", "Per woman"],
  ["per_100", "Per 100"],
  ["per_1000", "Per 1,000"],
  ["per_10000", "Per 10,000"],
  ["per_100000", "Per 100,000"],
  ["percent", "Per cent of total fertility"],
];
export const AGE_DEFINITIONS = [
  ["completed", "Completed years"],
  ["reached", "Reached in the year"],
];
export const DATES = [
  ["mid_year", "Mid-year"],
  ["january_1", "1 January"],
  ["december_31", "31 December"],
];
export const unitName = (unit) => new Map(UNITS).get(unit);

const words = (...names) => names.map((name) => [name, sentence(name)]);
const LINES = "lines";

const ROLES = [
  "age",
  "width",
  "year",
  "cohort",
  "birth_order",
  "rate",
  "births",
  "exposure",
  "weight",
  "standard_error",
];

// Under each heading: the option, its label, and its choices or its type of input.
const OVERRIDES = {
  Figures: [
    ["values", "The figures are", words("rates", "births", "women")],
    ["unit", "Unit of the rates", UNITS],
    ["tfr", "Total fertility, for per cent", "text"],
    ["multiplier", "Multiply the counts by", "text"],
    ["decimal_mark", "Decimal mark", words("point", "comma")],
    ["dash", "A dash means", words("zero", "missing")],
    ["absent", "An absent row means", words("zero", "suppressed", "missing")],
    ["suppressed_below", "Least count that is published", "number"],
  ],
  Ages: [
    ["age_definition", "Age definition", AGE_DEFINITIONS],
    ["width", "Width of the groups", "number"],
    ["youngest_age", "Youngest age", "number"],
    ["oldest_age", "Oldest age", "number"],
  ],
  Layout: [
    ["sheet", "Sheet", "sheets"],
    ["header_row", "Last header row", "number"],
    ["ages", "Ages run", words("down", "across")],
    ["delimiter", "Delimiter", words("comma", "semicolon", "tab", "space")],
    ["encoding", "Encoding", "text"],
    ["year", "Year of the table", "number"],
    ["select", "Keep only key=value", LINES],
    ["add_up", "Add up over keys", LINES],
  ],
  Columns: [
    ...ROLES.map((role) => [
      `${role}_column`,
      `${role === "exposure" ? "Women" : sentence(role)} column`,
      "columns",
    ]),
    ["key_columns", "Key columns", LINES],
    ["value_columns", "Schedule columns", LINES],
    ["ignore_columns", "Columns to ignore", LINES],
  ],
  "Table of women": [
    ["exposure_date", "Women were counted at", DATES],
    ["exposure_multiplier", "Multiply the women by", "text"],
    ["exposure_sheet", "Sheet of the women", "text"],
    ["exposure_select", "Women: keep only", LINES],
    ["exposure_add_up", "Women: add up over", LINES],
  ],
};

function controlFor(kind, reading, values) {
  const listed = {
    sheets: reading?.sheets.map((name) => [name, name]),
    columns: reading?.columns.map(({ number, name }) => [
      name || number,
      name || `Column ${number}`,
    ]),
  };
  const choices = Array.isArray(kind) ? kind : listed[kind];
  const [value = ""] = values;
  if (choices && (!value || choices.some(([key]) => String(key) === value))) {
    return select([["", "Automatic"], ...choices], value);
  }
  if (kind === LINES) return el("textarea", { rows: 2, spellcheck: "false" }, values.join("\n"));
  return el("input", {
    type: kind === "number" ? "number" : "text",
    value,
    placeholder: "Automatic",
  });
}

/** `reading` is null if the file was refused. `values()` gives [option, value] pairs. */
export function overrides(reading, given = [], isWanted = () => true) {
  const controls = [];
  const fieldFor = ([name, label, kind]) => {
    const values = given.filter(([option]) => option === name).map(([, value]) => value);
    const control = controlFor(kind, reading, values);
    controls.push({ name, control });
    return field(label, control, kind === LINES && "One a line");
  };
  const groups = Object.entries(OVERRIDES).map(([heading, options]) => {
    const fields = options.filter(([name]) => isWanted(name)).map(fieldFor);
    return (
      fields.length > 0 &&
      el("fieldset.group", {}, el("legend", {}, heading), el("div.fields", {}, fields))
    );
  });
  const pairsOf = ({ name, control }) =>
    control.value
      .split("\n")
      .filter((line) => line.trim())
      .map((line) => [name, line.trim()]);
  return {
    element: el("div.stack", {}, groups),
    values: () => controls.flatMap(pairsOf),
    control: (option) =>
      controls.find(({ name }) => name === option)?.control ?? controls[0].control,
  };
}

/** The option as a control that a message can name. `readWith` gets the options with it changed. */
export function overrideControl(name, given = [], readWith, reveal) {
  const [, label, kind] =
    Object.values(OVERRIDES)
      .flat()
      .find(([option]) => option === name) ?? [];
  if (!label) return null;
  return {
    label,
    reveal,
    choices: Array.isArray(kind) ? new Map(kind) : null,
    value: given.find(([option]) => option === name)?.[1],
    set: (value) => readWith([...given.filter(([option]) => option !== name), [name, value]]),
  };
}
