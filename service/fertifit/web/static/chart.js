// A chart that the service draws, as an image, at the width it is shown at.

import { post } from "./api.js";
import { button, el, fill, saveAs } from "./dom.js";
import { failure } from "./parts.js";

const REDRAW_BEYOND = 0.08;

/** `request` is for POST /chart; `description` stands in for the picture. */
export function chart(caption, description, request) {
  const frame = el("div");
  let drawnAt = 0;
  let drawing = null;
  let timer = null;

  const drawn = async (fields, signal) =>
    (await post("chart", { ...request, ...fields }, { accept: "image/svg+xml", signal })).blob();

  async function draw(width) {
    drawing?.abort();
    const { signal } = (drawing = new AbortController());
    drawnAt = width;
    try {
      const source = URL.createObjectURL(await drawn({ width, title: "" }, signal));
      const onload = () => URL.revokeObjectURL(source);
      fill(frame, el("img", { src: source, alt: description, onload }));
    } catch (error) {
      if (!signal.aborted) fill(frame, failure(error));
    }
  }

  async function download() {
    try {
      saveAs(await drawn({}), `fertifit-${request.kind}.svg`);
    } catch (error) {
      frame.append(failure(error));
    }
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
  const save = button("Download SVG", download, ".link", {
    "aria-label": `Download SVG: ${caption}`,
  });
  return el("figure.chart", {}, el("figcaption", {}, el("h3", {}, caption), save), frame);
}
