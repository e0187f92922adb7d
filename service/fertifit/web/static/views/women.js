// The women of a projection: their file, how it was read, and which population in it.

import { example, readTable, snapshot } from "../api.js";
import { combobox } from "../combobox.js";
import { reveal, within } from "../controls.js";
import { button, el, fill, sets } from "../dom.js";
import { failure, noteList, prose, warningList } from "../messages.js";
import { overrideControl, overrides } from "../overrides.js";
import { folded } from "../parts.js";
import { chosenSeries, keysAgree } from "../selection.js";
import { schedule, state } from "../state.js";

// The reader's options that mean nothing for a table of women.
const OF_FERTILITY =
  /^(values|unit|rate_|births_|weight_|birth_order|cohort_|exposure_(sheet|select|add|date)|absent|suppressed)/;

/** `element` fires `change` whenever `population()` does. */
export function womenControl() {
  const summary = el("div.stack.close");
  const changed = () => element.dispatchEvent(new Event("change", { bubbles: true }));
  let table = null;
  let name = null;
  let picker = null;
  let picked = -1;
  let matchedTo = null;
  let latest = null;

  async function load(pending, options = []) {
    const attempt = (latest = {});
    let [file, found, fault] = [null, null, null];
    fill(summary, el("p.progress", {}, "Reading the women…"));
    try {
      file = await pending;
      found = await readTable({ file, options: [...options, ["as_population", true]] });
    } catch (error) {
      fault = error;
    }
    if (attempt !== latest) return;
    [table, name, matchedTo] = [found, file?.name, null];
    const labels = table?.populations.map(({ label }, place) => label ?? `Population ${place + 1}`);
    picker =
      labels?.length > 1 &&
      combobox("Population", labels, (place) => ((picked = place), changed()));
    const fields = overrides(table?.reading, options, (option) => !OF_FERTILITY.test(option));
    const again = el(
      "div.actions",
      {},
      button("Read again", () => load(file, fields.values())),
    );
    const finder = (option) =>
      overrideControl(
        option,
        options,
        (set) => load(file, set),
        () => reveal(fields.control(option)),
      );
    within(finder, () =>
      fill(
        summary,
        fault
          ? failure(fault)
          : el("p.muted", {}, el("strong", {}, `${name}. `), prose(table.reading.summary)),
        table && warningList(table.warnings),
        picker?.element,
        table && noteList(table.warnings, "the women"),
        file && folded("Correct the reading of the women", fields.element, again),
      ),
    );
    changed();
  }

  function clear() {
    table = name = picker = latest = null;
    fill(summary);
  }

  /** Of several populations, the one that the chosen area names, until the user picks another. */
  function prepare(isOneWanted) {
    const keys = (chosenSeries() ?? schedule())?.keys ?? [];
    if (table && JSON.stringify(keys) !== matchedTo) {
      matchedTo = JSON.stringify(keys);
      const agrees = (each) => table.populations.length === 1 || keysAgree(keys, each.keys);
      picked = table.populations.findIndex(agrees);
      if (picker) picker.show(picked);
    }
    if (picker) picker.element.hidden = !isOneWanted;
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
    load(example(state.source?.women ?? "women", "Women (simulated)")),
  );
  const choose = el("label.file-button", {}, input, "Choose a file of women");
  const element = sets(
    "population",
    el(
      "fieldset",
      {},
      el("legend", {}, "Women by year and age"),
      el("div.stack.close", {}, el("div.actions", {}, choose, simulated), summary),
    ),
  );
  return {
    element,
    prepare,
    clear,
    name: () => name,
    populations: () => table?.populations ?? [],
    population: () => table?.populations[picked],
    counted: () => table?.reading.women_counted,
    isByAgeReached: () => table?.reading.age_definition === "reached",
  };
}
