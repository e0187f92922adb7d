// How the file was read and prepared, and the means to correct it.

import { called } from "../api.js";
import { button, el, saveAs } from "../dom.js";
import { faultsAt, form } from "../fields.js";
import { agesOf, fixed, range, rateFormat, sentence } from "../format.js";
import { callOf, welcome } from "../job.js";
import { goTo, mayName, noteList, prose, warningList } from "../messages.js";
import { outcome } from "../outcome.js";
import { facts, folded, heading } from "../parts.js";
import { account, isOfPreparation } from "../preparation.js";
import { AGE_DEFINITIONS, readerFields, reading, UNITS } from "../reading.js";
import { schedule, schedules } from "../schedules.js";
import { state } from "../state.js";
import { table } from "../table.js";
import { MOST_UNASKED } from "./batch.js";

const ROLES = {
  exposure: "Women",
  key: "Tells schedules apart",
  values: "Figures",
  unused: "Not used",
};

function described(reading) {
  const setAside = ({ reason, count: number, rows, examples }) => [
    [prose(reason), examples.length > 0 && el("small", {}, ` Such as: ${examples.join("; ")}`)],
    fixed(number, 0),
    rows.length > 80 ? folded(`${rows.slice(0, 16)}…`, rows) : rows,
  ];
  return [
    facts([
      ["Format", sentence(reading.format)],
      ["Sheet", reading.sheet],
      ["Encoding", reading.encoding],
      ["Delimiter", reading.delimiter && sentence(reading.delimiter)],
      ["Decimal mark", sentence(reading.decimal_mark)],
      ["Header row", reading.header_row],
      ["Ages run", sentence(reading.ages)],
      ["Unit in the file", new Map(UNITS).get(reading.unit)],
      ["Age definition", new Map(AGE_DEFINITIONS).get(reading.age_definition)],
    ]),
    reading.set_aside.length
      ? table("Rows set aside", ["Why", "Count", "Rows"], reading.set_aside.map(setAside), [0, 2])
      : el("p.muted", {}, "No row was set aside."),
  ];
}

function columns(caption, reading) {
  const row = ({ number, name, role }) => [`${number}`, name, ROLES[role] ?? sentence(role)];
  return table(caption, ["Column", "Header", "Read as"], reading.columns.map(row), [0, 1, 2]);
}

function figures({ label, rows }) {
  const rate = rateFormat(rows.map((row) => row.rate));
  const count = (value) => fixed(value, Number.isInteger(value) ? 0 : 2);
  return table(
    label ? `Figures read: ${label}` : "Figures read",
    ["Age", "Rate per woman", "Std. error", "Births", "Women", "Children", "Mean parity"],
    rows.map((row) => [
      agesOf(row),
      ...[row.rate, row.standard_error].map(rate),
      row.births == null
        ? range(row.births_lower ?? 0, row.births_upper, count)
        : count(row.births),
      ...[row.exposure, row.children_ever_born, row.mean_parity].map(count),
    ]),
  );
}

/** The field of a saved layout, with a button that saves that of the table that was `found`. */
export function withSaving(field, found) {
  if (field.name !== "layout" || !found) return field;
  const save = () => saveAs(new Blob([JSON.stringify(found.layout, null, 2)]), "layout.json");
  return { ...field, before: button("Save this layout", save) };
}

/** Every operation prepares its schedules alike, so the quickest one shows what is done. */
function prepared() {
  const call = callOf({ route: "fit-batch" });
  call.entries.push(["bootstrap", 0]);
  const answer = called("prepared", call, { waits: schedules().length > MOST_UNASKED });
  const show = (value) => {
    const said = account(value, value.warnings);
    return el(
      "div.stack.close",
      {},
      said.length ? said : "The figures are used as they were read.",
    );
  };
  return el("div.stack.close", {}, el("h2", {}, "What preparation did"), outcome(answer, show));
}

function summary(found) {
  const onward = button(
    "Graduate the rates",
    () => goTo({ id: "tab-fit", view: "fit" }),
    ".primary",
  );
  return [
    heading("How the file was read", prose(found.reading.summary), schedule() && onward),
    warningList(found.warnings),
  ];
}

function details(found) {
  const women = found.exposure_reading;
  const read = figures(schedule() ?? found.schedules[0]);
  return [
    schedule() && prepared(),
    el("h2", {}, "The table"),
    described(found.reading),
    noteList(
      found.warnings.filter((notice) => !(schedule() && isOfPreparation(notice))),
      "the reading",
    ),
    el("div.side-by-side", {}, columns("Columns", found.reading), read),
    women && [
      el("h2", {}, "The table of women"),
      described(women),
      columns("Columns of the women", women),
    ],
  ];
}

export function checkView(views) {
  if (!state.data.file) return welcome();
  const read = reading();
  const fields = readerFields().map((field) => withSaving(field, read.value));
  mayName([...fields, ...views]);
  const corrected = fields.filter(({ isSet, type }) => isSet && type !== "table");
  const undo = button("Undo all corrections", () => corrected.forEach(({ set }) => set("")));
  // A field that the reader asks for comes up to the top. One that was set stays where it is.
  const asked = fields.filter((field) => !field.isSet && faultsAt(field, read.error).length > 0);
  const here = fields.filter((field) => !asked.includes(field));
  return [
    read.error && el("h2", {}, "The file could not be read"),
    outcome(read, summary, { here, elsewhere: asked, busy: "Reading…" }),
    el(
      "div.stack.close.corrections",
      {},
      form(here, read.error),
      corrected.length > 0 && el("div.actions", {}, undo),
    ),
    !read.error && el("div", {}, outcome(read, details, { busy: null })),
  ];
}
