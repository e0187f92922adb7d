// Tables that sort by any column.

import { button, el } from "./dom.js";
import { counted, inOrder, MISSING, range } from "./format.js";
import { setting } from "./state.js";

const ROW = { scope: "row" };

/** A figure over its interval. */
export const withInterval = (value, lower, upper, format) => [
  format(value),
  lower != null && upper > lower && el("small.interval", {}, range(lower, upper, format)),
];

/** What a cell says first, which is what it sorts by. */
function textOf(cell) {
  const [first] = [cell].flat(Infinity).filter(Boolean);
  return first?.children ? textOf(first.children) : first === MISSING ? "" : (first ?? "");
}

const numberIn = (text) => parseFloat(text.replaceAll(",", "").replaceAll("−", "-"));

/** Empty cells come last, whichever way the rest are sorted. */
function sorted(rows, column, isWords, sign) {
  const compare = isWords ? inOrder : (one, other) => numberIn(one) - numberIn(other) || 0;
  return rows
    .map((row) => [textOf(row[column]), row])
    .sort(([one], [other]) => !one - !other || sign * compare(one, other))
    .map(([, row]) => row);
}

/** `words` lists the columns that hold text, not figures. Columns without content are left out. */
export function table(caption, headers, rows, words = [0], rowsAtFirst = 50) {
  const isFilled = (cell) => textOf(cell) !== "" || cell?.selector;
  const kept = [...headers.keys()].filter((n) => rows.some((row) => isFilled(row[n])));
  // By the headers, so that another year's table comes in the same order.
  const sort = setting(`order of ${headers}`, {});
  const all = setting(`all rows of ${headers}`);
  const { column, sign } = sort.value;
  const cell = (tag, n, attributes, content) =>
    el(words.includes(n) ? `${tag}.words` : tag, attributes, content);
  const line = (row) =>
    el(
      "tr",
      {},
      kept.map((n) => cell(n === kept[0] ? "th" : "td", n, n === kept[0] ? ROW : {}, row[n])),
    );

  function heading(n) {
    // Figures start with the highest, as a ranking does, and words with the first.
    const next = n === column ? -sign : words.includes(n) ? 1 : -1;
    const sorts = rows.length > 2 && rows.some((row) => textOf(row[n]));
    const control = button(headers[n], () => sort.set({ column: n, sign: next }), ".sort");
    const order = n === column && (sign > 0 ? "ascending" : "descending");
    return cell("th", n, { scope: "col", "aria-sort": order }, sorts ? control : headers[n]);
  }

  const ordered = sign ? sorted(rows, column, words.includes(column), sign) : rows;
  // A few rows more take no more room than the button that would show them.
  const isCut = !all.value && rows.length > rowsAtFirst + 3;
  const body = el("tbody", {}, (isCut ? ordered.slice(0, rowsAtFirst) : ordered).map(line));
  const showAll = ({ target }) => {
    target.parentNode.previousSibling.focus({ preventScroll: true });
    all.set(true);
  };
  return el(
    "div",
    { key: headers[0] },
    el("h3", {}, caption),
    el(
      "div.scroll",
      { role: "region", "aria-label": caption, tabindex: 0 },
      el("table", {}, el("thead", {}, el("tr", {}, kept.map(heading))), body),
    ),
    isCut && el("p.more", {}, button(`Show all ${counted(rows.length, "row")}`, showAll, ".link")),
  );
}
