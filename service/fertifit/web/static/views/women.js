// The women of a projection: their file, how it was read, and which population in it.

import { example, readTable, snapshot } from "../api.js";
import { button, el, field, fill, select } from "../dom.js";
import { overrides } from "../overrides.js";
import { failure, folded, notices, prose } from "../parts.js";

// The reader's options that mean nothing for a table of women.
const OF_FERTILITY =
  /^(values|unit|rate_|births_|weight_|birth_order|cohort_|exposure_(sheet|select|add))/;

/** `element` fires `change` whenever `population()` does. */
export function womenControl() {
  const summary = el("div.stack.close");
  let table = null;
  let name = null;
  let picker = null;
  let latest = null;

  async function load(pending, options = []) {
    const attempt = (latest = {});
    let file = null;
    let found = null;
    let fault = null;
    try {
      file = await pending;
      found = await readTable({ file, options: [...options, ["as_population", true]] });
    } catch (error) {
      fault = error;
    }
    if (attempt !== latest) return;
    table = found;
    name = file?.name;
    picker =
      table &&
      select(
        table.populations.map(({ label }, place) => [place, label ?? `Population ${place + 1}`]),
      );
    const fields = overrides(table?.reading, options, (option) => !OF_FERTILITY.test(option));
    const again = el(
      "div.actions",
      {},
      button("Read again", () => load(file, fields.values())),
    );
    fill(
      summary,
      fault
        ? failure(fault)
        : el("p.muted", {}, el("strong", {}, `${file.name}. `), prose(table.reading.summary)),
      table && notices(table.warnings),
      table?.populations.length > 1 && field("Population", picker),
      file && folded("Correct the reading of the women", fields.element, again),
    );
    element.dispatchEvent(new Event("change", { bubbles: true }));
  }

  const onchange = async ({ target }) => {
    if (target.files.length) await load(snapshot(target.files[0]));
    target.value = "";
  };
  const input = el("input.visually-hidden", {
    type: "file",
    onchange,
    "aria-label": "Choose a file of women",
  });
  const simulated = button("Use simulated women", () =>
    load(example("women", "Women (simulated)")),
  );
  const choose = el("label.file-button", {}, input, "Choose a file of women");
  const element = el(
    "fieldset",
    {},
    el("legend", {}, "Women by year and age"),
    el("div.stack.close", {}, el("div.actions", {}, choose, simulated), summary),
  );
  return {
    element,
    name: () => name,
    population: () => table?.populations[picker.value].rows,
    isByAgeReached: () => table.reading.age_definition === "reached",
  };
}
