// Shows the values of a chart under the pointer or the arrow keys, and lets a point be picked.
//
// The service puts the traces in its SVG; fertifit/present/charts/hover.py describes them.

import { announce, el, fill, nodeOf } from "./dom.js";

const SVG = "http://www.w3.org/2000/svg";
// In pixels: how near the pointer must come.
const REACH = 30;

export function tracesIn(svg) {
  const [metadata] = svg.match(/<metadata id="hover">[^<]*<\/metadata>/) ?? [];
  const parsed = metadata && new DOMParser().parseFromString(metadata, "application/xml");
  return parsed ? JSON.parse(parsed.documentElement.textContent).traces : [];
}

/** The point of a trace that is nearest to (x, y), or whose line is: [trace, point], or null. */
function nearest(traces, x, y, { width, height }) {
  let [best, least] = [null, REACH];
  for (const [number, trace] of traces.entries()) {
    for (const point of trace.x.keys()) {
      const next = trace.joined ? Math.min(point + 1, trace.x.length - 1) : point;
      const [dx, dy] = [x - trace.x[point] * width, y - trace.y[point] * height];
      const runX = (trace.x[next] - trace.x[point]) * width;
      const runY = (trace.y[next] - trace.y[point]) * height;
      const along = Math.min(
        Math.max((dx * runX + dy * runY) / (runX ** 2 + runY ** 2) || 0, 0),
        1,
      );
      const distance = Math.hypot(dx - along * runX, dy - along * runY);
      if (distance < least) [best, least] = [[number, along > 0.5 ? next : point], distance];
    }
  }
  return best;
}

function lineLayer() {
  const [layer, line] = ["svg", "polyline"].map((tag) => document.createElementNS(SVG, tag));
  layer.setAttribute("viewBox", "0 0 1 1");
  layer.setAttribute("preserveAspectRatio", "none");
  layer.setAttribute("aria-hidden", "true");
  layer.append(line);
  return [layer, line];
}

/** The image under a layer that follows the pointer. `onpick` gets what a point `picks`. */
export function explorable(image, traces, caption, onpick) {
  if (!traces.length) return image;
  const [layer, line] = lineLayer();
  const [dot, tip] = ["span.dot", "div.tip"].map((each) => nodeOf(el(each, { hidden: true })));
  const keys = `The arrow keys read its values${onpick ? ", and Enter opens one" : ""}.`;
  const attributes = { tabindex: 0, role: "group", "aria-label": `${caption}. ${keys}` };
  const frame = nodeOf(el("div.explorable", attributes, image, layer, dot, tip));
  let shown = null;
  const picked = () => (onpick && shown && traces[shown[0]].picks?.[shown[1]]) ?? null;

  function show(found) {
    shown = found;
    dot.hidden = tip.hidden = !found;
    frame.classList.toggle("pickable", picked() !== null);
    if (!found) return line.removeAttribute("points");
    const [{ name, joined, x, y, texts }, point] = [traces[found[0]], found[1]];
    line.setAttribute("points", joined ? x.map((each, n) => `${each},${y[n]}`).join(" ") : "");
    fill(tip, name && el("strong", {}, name), el("span", {}, texts[point]));
    const [left, top] = [x[point] * frame.clientWidth, y[point] * frame.clientHeight];
    const middle = Math.min(
      Math.max(left - tip.offsetWidth / 2, 0),
      frame.clientWidth - tip.offsetWidth,
    );
    const above = top - tip.offsetHeight - 12;
    Object.assign(dot.style, { left: `${left}px`, top: `${top}px` });
    Object.assign(tip.style, { left: `${middle}px`, top: `${above < 0 ? top + 12 : above}px` });
  }

  function under({ clientX, clientY }) {
    const box = frame.getBoundingClientRect();
    return nearest(traces, clientX - box.left, clientY - box.top, box);
  }

  const isMouse = ({ pointerType }) => pointerType !== "touch";
  frame.addEventListener("pointermove", (event) => isMouse(event) && show(under(event)));
  frame.addEventListener("pointerleave", (event) => isMouse(event) && show(null));
  frame.addEventListener("blur", () => show(null));
  // A finger cannot hover, so its first tap shows a point and its second picks it.
  frame.addEventListener("click", (event) => {
    const wasShown = String(shown) === String(under(event));
    show(under(event));
    if (wasShown && picked() !== null) onpick(picked());
  });
  frame.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && picked() !== null) return onpick(picked());
    if (event.key === "Escape") return show(null);
    const steps = { ArrowRight: [0, 1], ArrowLeft: [0, -1], ArrowDown: [1, 0], ArrowUp: [-1, 0] };
    if (!(event.key in steps)) return;
    event.preventDefault();
    const [number, point] = shown?.map((at, n) => at + steps[event.key][n]) ?? [0, 0];
    const trace = (number + traces.length) % traces.length;
    show([trace, Math.min(Math.max(point, 0), traces[trace].x.length - 1)]);
    announce([...tip.children].map((part) => part.textContent).join(". "));
  });
  return frame;
}
