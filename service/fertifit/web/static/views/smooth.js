// Areas over years, smoothed together, and the records to check.

import { analysis } from "../analysis.js";
import { el, field, select, sets } from "../dom.js";
import { counted } from "../format.js";
import { prose } from "../messages.js";
import { schedulesAt, scopeControl } from "../selection.js";
import { state } from "../state.js";
import { table } from "../table.js";
import { explorer } from "./explorer.js";

const MOST_UNASKED = 3000;

function render({ results, to_check, areas, confidence, warnings }, { places }) {
  const items = results.map((result, n) => ({ place: places[n], result }));
  const { content, parts, link } = explorer(items, confidence);
  const row = ({ index, reason }) => [link(places[index]), prose(reason)];
  const years = new Set(results.map(({ year }) => year)).size;
  const isByOrder = results.some(({ birth_order }) => birth_order != null);
  return {
    heading: state.source.file.name,
    subheading: `Smoothed: ${isByOrder ? `${areas} series` : counted(areas, "area")} over ${counted(years, "year")}.`,
    notices: warnings,
    content: [
      to_check.length
        ? table("Records to check", ["Record", "Why"], to_check.map(row), [0, 1], 5)
        : el("p.muted", {}, "No record stands out by more than chance."),
      content,
    ],
    parts,
  };
}

export function smoothView() {
  const scope = scopeControl();
  const births = select([
    ["", "If there are several areas"],
    ["true", "Always"],
    ["false", "Never"],
  ]);

  function call() {
    const places = scope.places();
    const schedules = schedulesAt(places);
    if (places.length < 2) return "This file holds one schedule. “Graduate” smooths it.";
    if (schedules.some(({ year }) => year == null)) {
      return "These schedules have no year. Choose “Fit each schedule” above, where areas can borrow strength from each other.";
    }
    const body = { keep_births: births.value ? births.value === "true" : null, schedules };
    return { route: "smooth", body, places, isSlow: places.length > MOST_UNASKED };
  }

  return analysis({
    id: "smooth",
    title: "Smooth over the years",
    action: "Smooth",
    controls: [scope.element, field("Keep each year’s births", sets("keep_births", births))],
    prepare: scope.prepare,
    call,
    render,
  });
}
