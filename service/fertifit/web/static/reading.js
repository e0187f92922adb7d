// The reader's options as fields, and its reading of the file with them.

import { called } from "./api.js";
import { entriesOf, fieldsOf, grouped, mistakesIn, NUMBER } from "./fields.js";
import { sentence } from "./format.js";
import { state } from "./state.js";

export const UNITS = [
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
export const PREPARATION = "Prepare the counts: absent, hidden, heaped or merged";

export const oneOf = (choices) => ({ choices: [["", "Automatic"], ...choices] });
const words = (...names) => oneOf(names.map((name) => [name, sentence(name)]));
const TEXT = { placeholder: "Automatic" };
const LINES = { type: "lines", hint: "One a line" };
const ROLES = `age width year cohort birth_order rate births exposure weight standard_error
  children_ever_born mean_parity parity_unknown`;

/** A range such as 15-49, which is a term of `select`. */
const range = (key, example) => ({
  placeholder: `All, or such as ${example}`,
  sends: (text) => (text ? [["select", `${key}=${text.replace("–", "-")}`]] : []),
});

/** The fields of `owner`. The columns and sheets of a `reading` are offered as choices. */
export function readerOptions(owner, reading) {
  const own = fieldsOf(owner);
  const women = own("exposure", "File of women", {
    type: "table",
    mention: "exposure=FILE",
    placeholder: "year,age,women",
    hint: "For a table of births whose women are in another file.",
  });
  // What is said of one file of women is not said of the next.
  const ofWomen = fieldsOf(`${owner} with ${women.value.id ?? women.value.name}`);
  const among = (name, label, choices = []) => {
    const typed = own(name, label, TEXT);
    const isOffered = choices.length && (!typed.isSet || new Map(choices).has(typed.value));
    return isOffered ? own(name, label, oneOf(choices)) : typed;
  };
  const sheets = reading?.sheets.map((name) => [name, name]);
  const columns = reading?.columns.map(({ number, name }) => [
    name || `${number}`,
    name || `Column ${number}`,
  ]);
  const column = (role) =>
    among(`${role}_column`, `${role === "exposure" ? "Women" : sentence(role)} column`, columns);
  return [
    women,
    ...grouped(
      PREPARATION,
      own("absent", "Absent rows", words("zero", "suppressed", "missing")),
      own("suppressed_below", "Least published count", NUMBER),
      ofWomen("exposure_date", "Date of the women’s count", oneOf(DATES)),
      own("multiplier", "Multiplier of the counts", NUMBER),
      own("keep_heaping", "Keep heaped ages", { type: "tick" }),
      own("recode", "Merged and split areas", {
        type: "table",
        placeholder: "from,to\nOld area,New area",
        hint: "A table with the columns from and to. To split an area, add the column share.",
      }),
    ),
    ...grouped(
      "Keep some ages, years or areas",
      own("ages kept", "Ages kept", range("age", "15-49")),
      own("years kept", "Years kept", range("year", "2010-2020")),
      own("select", "Keep only", { ...LINES, hint: "One a line, such as region=Coast" }),
      own("add_up", "Add up over", { ...LINES, hint: "One key a line" }),
    ),
    ...grouped(
      "Correct the figures and ages",
      own("values", "Kind of figures", words("rates", "births", "women")),
      own("unit", "Unit", oneOf(UNITS)),
      own("tfr", "Total for per cent", { ...NUMBER, mention: "tfr=TOTAL" }),
      own("decimal_mark", "Decimal mark", words("point", "comma")),
      own("dash", "Meaning of a dash", words("zero", "missing")),
      own("age_definition", "Age definition", oneOf(AGE_DEFINITIONS)),
      own("width", "Width", { ...NUMBER, hint: "Of the age groups" }),
      own("youngest_age", "Youngest age", NUMBER),
      own("oldest_age", "Oldest age", NUMBER),
      own("year", "Year", { ...NUMBER, hint: "Of a table without years" }),
    ),
    ...grouped(
      "Correct the sheet and columns",
      among("sheet", "Sheet", sheets),
      own("header_row", "Last header row", NUMBER),
      own("ages", "Direction of the ages", words("down", "across")),
      own("delimiter", "Delimiter", words("comma", "semicolon", "tab", "space")),
      own("encoding", "Encoding", TEXT),
      ROLES.split(/\s+/).map(column),
      own("key_columns", "Key columns", LINES),
      own("value_columns", "Schedule columns", LINES),
      own("ignore_columns", "Columns to ignore", LINES),
    ),
    ...grouped(
      "Correct the table of women",
      ofWomen("exposure_multiplier", "Multiplier of the women", NUMBER),
      ofWomen("exposure_sheet", "Sheet of the women", TEXT),
      ofWomen("exposure_select", "Women: keep only", LINES),
      ofWomen("exposure_add_up", "Women: add up over", LINES),
    ),
    own("layout", "Saved layout", {
      type: "table",
      group: "Read next year’s file in the same way",
      hint: "Save how this file was read, and choose that here with the next file. Its options then apply, and a file that differs is refused.",
    }),
  ];
}

/** The last reading in a slot that succeeded, so that its choices stay while it is corrected. */
export function lastRead(slot) {
  const { value, earlier } = state.data.answers.get(slot) ?? {};
  return value ?? earlier;
}

export function readerFields() {
  const fields = readerOptions("reading", lastRead("reading")?.reading);
  return fields.map((field) => ({ ...field, view: "check" }));
}

/** The reader's answer for the file, as `answer` gives it. */
export function reading() {
  const [{ file }, fields] = [state.data, readerFields()];
  const error = mistakesIn(fields);
  if (!file || error) return { error };
  return called("reading", {
    route: "read-table",
    entries: [["file", file], ...entriesOf(fields)],
  });
}
