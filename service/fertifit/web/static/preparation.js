// What preparation did: the cells that were filled or shared out, and the areas that were recoded.

import { button, el } from "./dom.js";
import { counted, fixed } from "./format.js";
import { goTo, isNote, prose } from "./messages.js";
import { folded } from "./parts.js";
import { PREPARATION, readerFields } from "./reading.js";
import { table } from "./table.js";

const TREATMENTS = {
  zero: "Absent, and taken as no births",
  range: "Hidden, and estimated within the range",
  missing: "Absent or hidden, and taken as missing",
  age_unknown: "Given a share of the births of unknown age",
  total_only: "Given the total, by the pattern of other areas",
  heaped: "Heaped on some last digits, which was taken out",
};
// The notes that tell of preparation.
const CODES = `absent_as_zero ages_shared_out areas_recoded counts_estimated hiding_read
  range_not_believed stocks_averaged`.split(/\s+/);

export const isOfPreparation = (notice) => isNote(notice) && CODES.includes(notice.code);
const sum = (rows, name) => rows.reduce((total, row) => total + row[name], 0);

/** The account of an answer's table `prepared`, and of the notes that go with it. */
export function account({ prepared = [] }, notices) {
  const said = new Set(notices.filter(isOfPreparation).map(({ message }) => message));
  const total = ([treatment, rows]) => [
    TREATMENTS[treatment],
    ...[rows.length, sum(rows, "cells")].map((count) => fixed(count, 0)),
    fixed(sum(rows, "births"), 1),
  ];
  const row = ({ label, treatment, ages, cells, births }) => [
    label,
    TREATMENTS[treatment],
    ages,
    fixed(cells, 0),
    fixed(births, 1),
  ];
  const totals = [...Map.groupBy(prepared, ({ treatment }) => treatment)].map(total);
  const headers = ["Schedule", "What was done", "Ages", "Cells", "Births put in or moved"];
  return [
    [...said].map((text) => el("p.notice.note", {}, prose(text))),
    prepared.length > totals.length &&
      table("In all", ["What was done", "Schedules", "Cells", "Births put in or moved"], totals),
    prepared.length > 0 && table("Prepared cells", headers, prepared.map(row), [0, 1, 2], 10),
  ]
    .flat()
    .filter(Boolean);
}

/** The same folded away under a result, with the way to its controls. */
export function preparation(answer, notices) {
  const content = account(answer, notices);
  const cells = sum(answer.prepared ?? [], "cells");
  const change = () => goTo(readerFields().find(({ group }) => group === PREPARATION));
  return (
    content.length > 0 &&
    folded(
      `What preparation did${cells ? ` to ${counted(cells, "cell")}` : ""}`,
      content,
      el("div.actions", {}, button("Change the preparation", change)),
    )
  );
}
