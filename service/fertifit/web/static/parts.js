// The pieces that results are made of.

import { el } from "./dom.js";
import { MISSING } from "./format.js";

/** `tiles` are [name, ...figures], and each figure is [value, caption, interval]. */
export function keyFigures(tiles) {
  const one = ([value, caption, interval]) =>
    el(
      "dd",
      {},
      caption && el("small", {}, caption),
      el("strong", {}, value),
      interval && el("small", {}, interval),
    );
  const tile = ([name, ...figures]) =>
    el("div", {}, el("dt", {}, name), figures.filter(Boolean).map(one));
  return el("dl.figures", {}, tiles.filter(Boolean).map(tile));
}

export function facts(pairs, selector = "dl.facts", attributes = {}) {
  const known = pairs.filter(([, value]) => value != null && value !== MISSING);
  return el(
    selector,
    attributes,
    known.map(([name, value]) => el("div", {}, el("dt", {}, name), el("dd", {}, value))),
  );
}

export const folded = (title, ...content) =>
  el("details", { key: title }, el("summary", {}, title), el("div.stack.close", {}, content));

export const heading = (title, text, ...beside) =>
  el("div.heading", {}, el("div", {}, el("h2", {}, title), el("p.muted", {}, text)), beside);

/** The part of a result that is about the chosen schedule. */
export const inFull = (title, ...content) =>
  el("section.stack.chosen", {}, el("h2", { id: "chosen", tabindex: -1 }, title), content);
