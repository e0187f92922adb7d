// One searchable field for each key of the file. Together they choose a schedule.

import { combobox } from "./combobox.js";
import { el } from "./dom.js";
import { sentence } from "./format.js";
import {
  choose,
  chosenKeys,
  nameOf,
  nearest,
  schedule,
  schedulesWith,
  varyingKeys,
} from "./schedules.js";
import { keyText } from "./selection.js";

/** A key offers only the values that the area has, so that choosing one never changes the area. */
function filter(key) {
  const kept = chosenKeys((other) => key.under.includes(other));
  const own = Map.groupBy(schedulesWith(kept), key.of);
  const values = key.values.filter((value) => own.has(value));
  return combobox(sentence(key.name), {
    texts: values.map((value) => keyText(key, value)),
    chosen: values.indexOf(key.of(schedule())),
    onpick: (n) => choose(nearest(own.get(values[n]), schedule())),
    none: values.length < key.values.length ? `No match for ${nameOf(kept)}` : "No match",
  });
}

export function filters() {
  const group = { role: "group", "aria-label": "The chosen schedule" };
  return varyingKeys().length > 0 && el("div.filters", group, varyingKeys().map(filter));
}
