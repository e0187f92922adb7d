// How the file was read, and the means to correct it.

import { nothingToWorkOn } from "../analysis.js";
import { snapshot } from "../api.js";
import { reveal } from "../controls.js";
import { button, el, field, fill, saveAs } from "../dom.js";
import { agesOf, fixed, rateFormat, sentence } from "../format.js";
import { failure, noteList, prose, warningList } from "../messages.js";
import { AGE_DEFINITIONS, overrideControl, overrides, unitName } from "../overrides.js";
import { facts, folded } from "../parts.js";
import { read } from "../source.js";
import { schedules, state } from "../state.js";
import { table } from "../table.js";
import { show } from "../tabs.js";

const ADD_WOMEN = "Add a file of women";
const ROLES = {
  exposure: "Women",
  key: "Tells schedules apart",
  values: "Figures",
  unused: "Not used",
};

// The fields that correct the reading, and the one for a file of women, as they are now shown.
let fields = null;
let womenInput = null;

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
      ["Unit in the file", unitName(reading.unit)],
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
    ["Age", "Rate per woman", "Std. error", "Births", "Women"],
    rows.map((row) => [
      agesOf(row),
      ...[row.rate, row.standard_error].map(rate),
      ...[row.births, row.exposure].map(count),
    ]),
  );
}

async function readAgain(source) {
  await read(source);
  show("check", { focus: true });
}

/** Says which file stands beside the table as its `part`, and offers to remove it. */
function fileBeside(part, words) {
  const { source } = state;
  const remove = button("Remove it", () => readAgain({ ...source, [part]: null }), ".link");
  return el("p", {}, `${words} ${source[part].name}. `, remove);
}

/** Picks the file that is to stand beside the table as its `part`. */
function inputBeside(part) {
  const { source } = state;
  const onchange = ({ target }) =>
    snapshot(target.files[0]).then(
      (file) => readAgain({ ...source, [part]: file }),
      (error) => target.after(failure(error)),
    );
  return el("input", { type: "file", onchange });
}

function womenFile() {
  if (state.source.exposure) return fileBeside("exposure", "The women come from");
  const hint = "For a table of births whose women are in another file.";
  womenInput = inputBeside("exposure");
  return field(ADD_WOMEN, womenInput, hint);
}

/** Saves how this file was read, or reads it as an earlier one was. */
function savedLayout() {
  const { source, table: found } = state;
  if (source.layout) return fileBeside("layout", "The layout comes from");
  const save = () => saveAs(new Blob([JSON.stringify(found.layout, null, 2)]), "layout.json");
  const hint = "Its options apply, and a file that differs from it is refused.";
  return folded(
    "The same layout every year",
    el(
      "div.stack",
      {},
      found && el("div.actions", {}, button("Save this layout", save)),
      field("Use a saved layout", inputBeside("layout"), hint),
    ),
  );
}

function corrections() {
  const { source, table: found } = state;
  fields = overrides(found?.reading, source.options);
  const onsubmit = (event) => {
    event.preventDefault();
    readAgain({ ...source, options: fields.values() });
  };
  const undo = button("Undo all corrections", () => readAgain({ ...source, options: [] }));
  const actions = el("div.actions", {}, el("button.primary", {}, "Read again"), undo);
  const section = folded(
    "Correct the reading",
    el("form.stack", { onsubmit }, fields.element, actions),
  );
  section.open = !found || source.options?.length > 0;
  return section;
}

function content() {
  const { source, table: found, readError } = state;
  if (!source) return nothingToWorkOn();
  if (!found) {
    const heading = el("h2", {}, "The file could not be read");
    const files = [source.exposure && womenFile(), savedLayout()];
    return [heading, failure(readError), files, corrections()];
  }
  const onward =
    schedules().length > 0 &&
    button("Graduate the rates", () => show("fit", { focus: true }), ".primary");
  const titles = el(
    "div",
    {},
    el("h2", {}, "How the file was read"),
    el("p.muted", {}, prose(found.reading.summary)),
  );
  const women = found.exposure_reading;
  const needsWomen = found.holds === "births";
  return [
    el("div.heading", {}, titles, onward),
    warningList(found.warnings),
    needsWomen && womenFile(),
    described(found.reading),
    noteList(found.warnings, "the reading"),
    corrections(),
    savedLayout(),
    el(
      "div.side-by-side",
      {},
      columns("Columns", found.reading),
      figures(found.schedules[state.chosen]),
    ),
    women && [
      el("h2", {}, "The table of women"),
      described(women),
      columns("Columns of the women", women),
    ],
    !needsWomen && womenFile(),
  ];
}

/** Finds the reader's options, for messages on any tab. */
export function readerControl(name) {
  const at = (control) => () => {
    show("check", { focus: true });
    if (control()?.isConnected) reveal(control());
  };
  if (name === "exposure=FILE") return { label: ADD_WOMEN, reveal: at(() => womenInput) };
  const option = name === "tfr=TOTAL" ? "tfr" : name;
  const readWith = (options) => read({ ...state.source, options });
  return overrideControl(
    option,
    state.source?.options,
    readWith,
    at(() => fields.control(option)),
  );
}

export function checkView() {
  const panel = el("div.stack");
  let shown = [];
  function refresh() {
    // Left alone while nothing has changed, so that corrections being typed are not lost.
    const wanted = [state.source, state.chosen];
    if (wanted.some((value, place) => value !== shown[place])) fill(panel, content());
    shown = wanted;
  }
  return { id: "check", title: "Check the file", panel, refresh };
}
