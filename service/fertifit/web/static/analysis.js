// What every analysis has: options, a call that follows them, and a result to take away.

import { post, withoutNulls } from "./api.js";
import { announce, button, byId, el, fill } from "./dom.js";
import { downloads, sameCall } from "./export.js";
import { failure } from "./parts.js";
import { schedule, state } from "./state.js";
import { show } from "./tabs.js";

export function nothingToWorkOn() {
  if (!state.source) return byId("welcome").content.cloneNode(true);
  const check = button("See how it was read", () => show("check", { focus: true }), ".link");
  return el("p.notice.note", {}, "This file gives no rates to work on yet. ", check);
}

/**
 * A view for one route.
 *
 * `prepare()` brings the `controls` up to date. `request()` gives the body, or a sentence on what
 * is still lacking. `render(result, request)` gives a `heading`, a `subheading` and `content`.
 * The call is made whenever the request changes, unless `isSlow()`: then it waits for the button.
 */
export function analysis(view) {
  const { id, title, route, action, controls, prepare, request, render, isSlow, needsNoRates } =
    view;
  const submit = el("button.primary", {}, action);
  const form = el("form.controls.options", { "aria-label": `Options: ${title}` }, controls, submit);
  const progress = el("p.progress", { hidden: true }, "Working…");
  const output = el("div.stack");
  let shown = null;
  let running = null;

  function replace(...content) {
    progress.hidden = true;
    output.ariaBusy = null;
    fill(output, content);
  }

  /** A result never stays beside options or data that it does not belong to. */
  function withdraw(content) {
    running?.abort();
    shown = null;
    replace(content);
  }

  async function call(body) {
    running?.abort();
    const { signal } = (running = new AbortController());
    progress.hidden = Boolean(output.querySelector(".heading")) && !isSlow?.();
    output.ariaBusy = "true";
    try {
      const result = await (await post(route, body, { signal })).json();
      const { heading, subheading, content } = render(result, body);
      const faults = el("div");
      const titles = el("div", {}, el("h2", {}, heading), el("p.muted", {}, subheading));
      replace(
        el("div.heading", {}, titles, downloads(route, body, faults)),
        faults,
        content,
        sameCall(route, body),
      );
      announce(`Done: ${heading}. ${subheading}`);
    } catch (error) {
      if (!signal.aborted) withdraw(failure(error, body));
    }
  }

  function refresh({ asked = false } = {}) {
    form.hidden = !schedule() && !needsNoRates;
    if (form.hidden) return withdraw(nothingToWorkOn());
    prepare();
    const body = form.checkValidity() ? request() : "Complete the options above.";
    if (typeof body === "string") return withdraw(el("p.notice.note", {}, body));
    const wanted = state.source?.file.name + withoutNulls(body);
    if (wanted === shown) return;
    if (isSlow?.() && !asked) {
      return withdraw(
        el("p.notice.note", {}, `This may take a while. Press “${action}” to start.`),
      );
    }
    shown = wanted;
    call(body);
  }

  form.addEventListener("change", () => refresh());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    refresh({ asked: true });
  });
  return { id, title, refresh, panel: el("div.stack", {}, form, progress, output) };
}
