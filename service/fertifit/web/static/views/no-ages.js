// Adds the ages to a bare row or column of rates.

import { button, el } from "../dom.js";
import { fieldsOf, form } from "../fields.js";
import { agesOf } from "../format.js";
import { openTable } from "../source.js";

const [FEWEST, MOST_GROUPS, MOST] = [4, 9, 50];
const isFigure = (cell) => /^\d*[.,]?\d+$/.test(cell);

/** The figures, and any header over or before them. */
function bareFigures(text) {
  const lines = text.trim().split(/\s*\n\s*/);
  let cells = lines.length > 2 ? lines : lines.flatMap((line) => line.split(/\s*[\t;]\s*/));
  if (cells.length < FEWEST)
    cells = cells.flatMap((c) => (/^\D/.test(c) ? c : c.split(/,? +| *,(?=.*\.)/)));
  const header = isFigure(cells[0]) ? "Figure" : cells.shift();
  return cells.length >= FEWEST && cells.length <= MOST && cells.every(isFigure) && [header, cells];
}

/** For a table that could not be read. Nothing, unless it is such figures. */
export function offerOfAges({ name, text, short }) {
  const [header, figures] = bareFigures((text ?? short) || "") || [];
  if (!figures) return null;
  const own = fieldsOf("ages to add");
  const among = (...values) => ({ choices: [...new Set(values)].map((n) => [`${n}`, `${n}`]) });
  const first = own(
    "first",
    "First age",
    among(15, ...Array.from({ length: 11 }, (_, n) => 10 + n)),
  );
  const years = own(
    "years",
    "Years in each group",
    figures.length > MOST_GROUPS ? among(1, 5) : among(5, 1),
  );
  const width = Number(years.value);
  const ages = figures.map((_, n) => agesOf({ age: Number(first.value) + n * width, width }));
  const rows = [["Age", header], ...ages.map((age, n) => [age, figures[n]])];
  const add = () => openTable({ name, text: rows.map((row) => row.join("\t")).join("\n") });
  return [
    el(
      "p.notice.note",
      {},
      `These are ${figures.length} figures without ages. Say which ages they are for.`,
    ),
    form([first, years]),
    el(
      "div.actions",
      {},
      button(`Read them as ages ${ages[0]} to ${ages.at(-1)}`, add, ".primary"),
    ),
  ];
}
