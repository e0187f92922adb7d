// A chart that the service draws at the width it is shown at, to explore and to finish for print.

import { send } from "./api.js";
import { button, el, nodeOf } from "./dom.js";
import { downloads, fileName } from "./export.js";
import { fieldsOf, form, listed } from "./fields.js";
import { explorable, tracesIn } from "./hover.js";
import { outcome } from "./outcome.js";
import { chosenKeys } from "./schedules.js";
import { answer, setting, state } from "./state.js";

// A chart names up to this many lines. Among more, the chosen one is highlighted.
export const MOST_NAMED_LINES = 8;
const REDRAW_BEYOND = 0.08;
const FORMATS = { svg: "image/svg+xml", png: "image/png" };
const BY_AGE = ["rates", "residuals", "curves", "heat_map"];

function drawn(request, format, signal) {
  const headers = { "Content-Type": "application/json", Accept: FORMATS[format] };
  const body = JSON.stringify(request, (_, value) => value ?? undefined);
  return send("chart", { method: "POST", headers, body, signal });
}

/** Keeps a setting at the width of the element. */
function measured(element, { set }) {
  let known = 0;
  new ResizeObserver(() => {
    const width = Math.min(Math.max(element.clientWidth, 280), 3000);
    if (element.clientWidth && Math.abs(width - known) > REDRAW_BEYOND * width)
      set((known = width));
  }).observe(element);
}

/**
 * `request` is for POST /chart, `description` stands in for the picture, and `of` is the population
 * that it shows. `onpick` gets the place among the request's curves or regions of a picked point.
 */
export function chart(caption, description, request, { of, onpick, place = "" }) {
  const slot = `chart ${state.view} ${request.kind} ${place}`;
  const [width, isOpen] = [setting(`${slot} width`), setting(`${slot} is being finished`)];
  // A title stays with its population over the years. A file's charts share their source and unit.
  const [time] = chosenKeys(({ isTime }) => isTime);
  const population = of.split(", ").filter((part) => part !== time?.value);
  const title = fieldsOf(`${slot} of ${population}`)("title", "Title", { placeholder: "Automatic" });
  const shared = (...given) => ({ ...fieldsOf("charts")(...given), id: title.id + given[0] });
  const source = shared("source", "Source");
  const unit = BY_AGE.includes(request.kind) && shared("unit", "Per 1,000 women", { type: "tick" });
  const file = state.data.file?.name ?? of;
  const finished = {
    ...request,
    // The service names a population by its keys. Without any, the file's name must do.
    ...(title.value ? { title: title.value } : of.includes(file) && { subtitle: file }),
    source: source.value || null,
    unit: unit.value ? "per_1000" : null,
  };
  // The caption does for a title, until the chart is being finished.
  const onPage = { ...finished, width: width.value, hover: true };
  if (!isOpen.value && !title.value) Object.assign(onPage, { title: "", subtitle: "" });

  async function load(signal) {
    const svg = await (await drawn(onPage, "svg", signal)).blob();
    const image = nodeOf(el("img", { src: URL.createObjectURL(svg), alt: description }));
    signal.addEventListener("abort", () => URL.revokeObjectURL(image.src));
    await image.decode();
    return explorable(image, tracesIn(await svg.text()), caption, onpick);
  }

  const picture = width.value ? answer(slot, [onPage, caption], load) : { pending: true };
  const saved = downloads(slot, picture.key, { svg: "SVG", png: "PNG" }, ".link", {
    about: caption,
    name: fileName(of, caption),
    get: (format) => drawn(finished, format),
  });
  const edit = button("Title and source", () => isOpen.set(!isOpen.value), ".link", {
    "aria-label": `Title and source: ${caption}`,
    "aria-expanded": String(Boolean(isOpen.value)),
  });
  const fields = listed([title, source, unit]);
  return el(
    "figure.chart",
    { key: slot, made: (element) => measured(element, width) },
    el(
      "figcaption",
      {},
      el("div", {}, el("h3", {}, caption), " ", el("span.muted", {}, of)),
      el("span.actions", {}, edit, saved.buttons),
    ),
    isOpen.value && el("div.finishing", {}, form(fields, picture.error)),
    saved.remarks,
    outcome(picture, (image) => image, { busy: "Drawing…", here: isOpen.value ? fields : [] }),
  );
}

/** Thousands of whole fits would be too much to send back, so a chart gets what it draws. */
export function excerpt(result, { withRows = true, confidence } = {}) {
  const { label, keys, year, cohort, birth_order, age_definition, model } = result;
  const estimate = ({ name, value, lower, upper, fixed, observed }) => ({
    name,
    value,
    lower,
    upper,
    fixed,
    observed,
  });
  const hasFewParameters = result.parameters?.length <= 10;
  return {
    ...{ label, keys, year, cohort, birth_order, age_definition, model },
    confidence: result.confidence ?? confidence,
    parameters: hasFewParameters ? result.parameters.map(estimate) : null,
    indicators: result.indicators?.map(estimate),
    rows: withRows
      ? result.rows.map(({ age, width, fitted, rate }) => ({ age, width, fitted, rate }))
      : null,
  };
}
