// Areas over years, smoothed together, and the records to check.

import { el } from "../dom.js";
import { fieldsOf } from "../fields.js";
import { counted } from "../format.js";
import { jobView } from "../job.js";
import { prose } from "../messages.js";
import { schedule } from "../schedules.js";
import { scope } from "../selection.js";
import { table } from "../table.js";
import { explorer, link } from "./explorer.js";
import { rateWidth } from "./one-schedule.js";

const MOST_UNASKED = 3000;
const KEEP_BIRTHS = [
  ["", "Of several areas"],
  ["true", "Always"],
  ["false", "Never"],
];

function show({ results, to_check, areas, confidence, warnings }, of) {
  const items = results.map((result) => ({ label: result.label, keys: result.keys, result }));
  const row = ({ index, reason }) => [link(results[index]), prose(reason)];
  const years = new Set(results.map(({ year }) => year)).size;
  const isByOrder = results.some(({ birth_order }) => birth_order != null);
  return {
    text: `Smoothed: ${isByOrder ? `${areas} series` : counted(areas, "area")} over ${counted(years, "year")}.`,
    notices: warnings,
    content: [
      to_check.length
        ? table("Records to check", ["Record", "Why"], to_check.map(row), [0, 1], 5)
        : el("p.muted", {}, "No record stands out by more than chance."),
      explorer(items, confidence, of),
    ],
  };
}

export const smoothView = jobView(() => {
  const own = fieldsOf("smooth");
  const { field, keys, count } = scope("smooth");
  return {
    route: "smooth",
    keys,
    fields: [
      field,
      own("keep_births", "Keep each year’s births", { choices: KEEP_BIRTHS }),
      rateWidth(own),
      own("keep_area_births", "Keep each area’s births", { type: "tick" }),
    ],
    lacking:
      count < 2
        ? "This file holds one schedule. “Graduate” smooths it."
        : schedule().year == null &&
          "These schedules have no year. Choose “Fit each schedule” above, where areas can borrow strength from each other.",
    isSlow: count > MOST_UNASKED,
    show,
  };
});
