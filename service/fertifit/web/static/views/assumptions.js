// The assumptions of a projection: rows of fields, or any table that the service can read.

import { button, byId, el } from "../dom.js";
import { select, tableControl, textInput, typedTable } from "../fields.js";
import { sentence } from "../format.js";
import { setting } from "../state.js";

const FIGURES = [
  { name: "year", label: "Year" },
  { name: "tfr", label: "Total fertility" },
  { name: "mean_age", label: "Mean age" },
];
// The three usual variants start this far from today's total.
const VARIANTS = { Low: -0.25, Medium: 0, High: 0.25 };
const HINT =
  "Figures are interpolated between the years given, and held after the last. They hold for this population alone. You can paste a table with its header.";
const OF_REGIONS = "A row that names regions is their own, and the others make room for it.";

/** The rows that assume something, as CSV. */
function textOf(rows, columns) {
  const filled = rows.filter((row) => row.tfr || row.mean_age);
  const names = columns
    .map(({ name }) => name)
    .filter((name) => name === "year" || filled.some((row) => row[name]));
  const cell = (text = "") => (/[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const isFigure = (name) => FIGURES.some((each) => each.name === name);
  const own = (row, name) => (isFigure(name) ? row[name]?.replace(",", ".") : row[name]);
  const lines = [names, ...filled.map((row) => names.map((name) => own(row, name)))];
  return filled.length ? lines.map((line) => line.map(cell).join(",")).join("\n") : "";
}

/**
 * `own` makes the field. `regions` are the keys that a row may name, and `outlook()` gives the last
 * `year` of the projection and any `tfr` today.
 */
export function assumptionsField(own, regions, outlook) {
  const field = own("assumptions", "Assumptions", {
    type: "table",
    placeholder: "scenario,year,tfr",
  });
  const { value: rows, set, latest } = setting(`rows of ${field.id}`, []);
  const columns = [
    ...FIGURES,
    { name: "scenario", label: "Variant" },
    ...regions.map(({ name, values }) => ({ name, label: sentence(name), values })),
  ];
  const hint = regions.length ? `${HINT} ${OF_REGIONS}` : HINT;
  if (field.value) return { ...field, hint };

  /** Cells with a header become the table. Others fill the fields from this one on. */
  function paste(event, n, place) {
    const text = event.clipboardData.getData("text/plain").trimEnd();
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const lines = text.split(/\r?\n/).map((each) => each.split("\t"));
    const isVariant = columns[place].name === "scenario" && lines[0].length === 1;
    if (!isVariant && !/^[\d.,\s]+$/.test(lines[0][0])) return field.set(typedTable(text));
    const pasted = lines.map((cells, line) => {
      const named = columns
        .slice(place, place + cells.length)
        .map(({ name }, c) => [name, cells[c].trim()]);
      return { ...rows[n + line], ...Object.fromEntries(named) };
    });
    set(rows.toSpliced(n, pasted.length, ...pasted));
  }

  const idOf = (n, name) => `${field.id}-${n}-${encodeURIComponent(name)}`;
  function line(row, n) {
    const cell = ({ name, label, values }, place) => {
      const [id, value] = [idOf(n, name), row[name] ?? ""];
      const put = (text) => set(rows.with(n, { ...row, [name]: text }));
      const kind = name === "scenario" ? { placeholder: "All" } : { inputmode: "decimal" };
      const input = values
        ? select([["", "All"], ...values.filter(Boolean).map((v) => [v, v])], value, put, { id })
        : textInput(value, put, { id, ...kind, onpaste: (event) => paste(event, n, place) });
      return el("div.field", {}, el("label", { for: id }, label), input);
    };
    const remove = () => set(rows.toSpliced(n, 1)).then(() => byId(`${field.id}-add`).focus());
    const group = { role: "group", "aria-label": "Assumption" };
    return el("div.assumption", group, columns.map(cell), button("Remove", remove));
  }

  async function add(more, name) {
    // Rows may have been typed while the total was fetched.
    const all = [...latest(), ...more];
    await set(all);
    byId(idOf(all.length - more.length, name))?.focus();
  }
  const isAdding = setting(`adding to ${field.id}`);
  async function addVariants() {
    isAdding.set(true);
    const { year, tfr } = await outlook();
    const total = (step) => (tfr ? Math.max(tfr + step, 0).toFixed(2) : "");
    const variant = ([scenario, step]) => ({ scenario, year: `${year}`, tfr: total(step) });
    isAdding.set(false);
    add(Object.entries(VARIANTS).map(variant), "tfr");
  }
  const hasVariants = rows.some(({ scenario }) => Object.hasOwn(VARIANTS, scenario));
  const actions = [
    button("Add a year", () => add([{}], "year"), "", { id: `${field.id}-add`, key: "add" }),
    isAdding.value
      ? el("p.progress", {}, el("span", {}, "Working…"))
      : !hasVariants && button("Add low, medium and high", addVariants),
  ];
  const text = textOf(rows, columns);
  return {
    ...field,
    hint,
    value: text && typedTable(text),
    isSet: Boolean(text),
    control: () => [rows.map(line), tableControl({ ...field, before: actions })],
  };
}
