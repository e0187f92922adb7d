// A chart that the service draws at the width it is shown at, to explore and to finish for print.

import { post } from "./api.js";
import { button, el, field, fill, saveAs, tick } from "./dom.js";
import { explorable, tracesIn } from "./hover.js";
import { failure, warningList } from "./messages.js";

// A chart names up to this many lines. Among more, the chosen one is highlighted.
export const MOST_NAMED_LINES = 8;
const REDRAW_BEYOND = 0.08;
const FORMATS = { SVG: "image/svg+xml", PNG: "image/png" };
const BY_AGE = ["rates", "residuals", "curves", "heat_map"];
const NO_FONT =
  "The server has no font for some letters, so the PNG has boxes for them. Save the SVG instead.";
// The charts of one report share their source and their unit, so later ones start from these.
const remembered = { source: "", per1000: false };

/** The fields that finish a chart. `values()` gives them as the request takes them. */
function finishing(kind, onchange) {
  const title = el("input", { type: "text", maxlength: 200, placeholder: "Automatic" });
  const source = el("input", { type: "text", maxlength: 500, value: remembered.source });
  const per1000 = el("input", { type: "checkbox", checked: remembered.per1000 });
  const changed = () => {
    Object.assign(remembered, { source: source.value, per1000: per1000.checked });
    onchange();
  };
  const element = el(
    "div.controls.finishing",
    { hidden: true, onchange: changed },
    field("Title", title),
    field("Source", source),
    BY_AGE.includes(kind) && tick("Per 1,000 women", per1000),
  );
  const values = () => ({
    ...(title.value && { title: title.value }),
    source: source.value || null,
    unit: BY_AGE.includes(kind) && per1000.checked ? "per_1000" : null,
  });
  return { element, values };
}

/**
 * `request` is for POST /chart, and `description` stands in for the picture. `onpick` gets the
 * place among the request's curves or regions of a point that is picked.
 */
export function chart(caption, description, request, onpick) {
  const frame = el("div");
  const finish = finishing(request.kind, () => draw(drawnAt));
  let drawnAt = 0;
  let drawing = null;
  let timer = null;

  async function drawn(fields, accept, signal) {
    const body = { ...request, ...finish.values(), ...fields };
    const answer = await post("chart", body, { accept, signal });
    if (answer.headers.get("X-Fertifit-Warnings")?.includes("font_missing")) {
      frame.append(warningList([{ message: NO_FONT }]));
    }
    return answer.blob();
  }

  async function draw(width) {
    drawing?.abort();
    const { signal } = (drawing = new AbortController());
    drawnAt = width;
    frame.ariaBusy = "true";
    // The caption does for a title, until the chart is being finished.
    const title = finish.element.hidden && !finish.values().title && { title: "" };
    try {
      const svg = await drawn({ width, hover: true, ...title }, FORMATS.SVG, signal);
      const traces = tracesIn(await svg.text());
      const image = el("img", { src: URL.createObjectURL(svg), alt: description });
      await image.decode().finally(() => URL.revokeObjectURL(image.src));
      if (!signal.aborted) fill(frame, explorable(image, traces, caption, onpick));
    } catch (error) {
      if (!signal.aborted) fill(frame, failure(error));
    }
    if (!signal.aborted) frame.ariaBusy = null;
  }

  function saver([name, accept]) {
    const file = `fertifit-${request.kind}.${name.toLowerCase()}`;
    const save = () =>
      drawn({}, accept).then(
        (picture) => saveAs(picture, file),
        (error) => frame.append(failure(error)),
      );
    return button(name, save, ".link", { "aria-label": `Download ${name}: ${caption}` });
  }

  function toggle() {
    finish.element.hidden = !finish.element.hidden;
    edit.ariaExpanded = String(!finish.element.hidden);
    draw(drawnAt);
  }

  const observer = new ResizeObserver(() => {
    clearTimeout(timer);
    if (!frame.isConnected && drawnAt) {
      observer.disconnect();
      drawing.abort();
    }
    const width = Math.min(Math.max(frame.clientWidth, 280), 3000);
    if (frame.clientWidth && Math.abs(width - drawnAt) > REDRAW_BEYOND * width) {
      timer = setTimeout(() => draw(width), drawnAt ? 250 : 0);
    }
  });
  observer.observe(frame);
  fill(frame, el("p.progress", {}, "Drawing…"));
  const edit = button("Title and source", toggle, ".link", {
    "aria-label": `Title and source: ${caption}`,
    "aria-expanded": "false",
  });
  const actions = el("span.actions", {}, edit, Object.entries(FORMATS).map(saver));
  return el(
    "figure.chart",
    {},
    el("figcaption", {}, el("h3", {}, caption), actions),
    finish.element,
    frame,
  );
}

/** Thousands of whole fits would be too much to send back, so a chart gets what it draws. */
export function excerpt(result, { withRows = true, confidence } = {}) {
  const { label, year, cohort, birth_order, age_definition, model } = result;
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
    ...{ label, year, cohort, birth_order, age_definition, model },
    confidence: result.confidence ?? confidence,
    parameters: hasFewParameters ? result.parameters.map(estimate) : null,
    indicators: result.indicators?.map(estimate),
    rows: withRows
      ? result.rows.map(({ age, width, fitted, rate }) => ({ age, width, fitted, rate }))
      : null,
  };
}
