// The tabs, with the keys that the ARIA pattern prescribes, and the modes within a tab.

import { byId, el, fill } from "./dom.js";
import { goTo } from "./messages.js";
import { state, update } from "./state.js";

/**
 * `tabs` are [title, ...views]. A view has a `view` that names it, a `label`, the `routes` that it
 * stands for in messages, and `draw`, which gets every view as something that a message can name.
 */
export function drawTabs(tabs) {
  const all = tabs.map(([title, ...views]) => ({ title, views, id: `tab-${views[0].view}` }));
  const tabOf = (name) => all.find(({ views }) => views.some(({ view }) => view === name));
  // A tab is on offer only while the file suits it.
  if (!tabOf(state.view)) state.view = "check";
  const current = tabOf(state.view);
  const shown = current.views.find(({ view }) => view === state.view);
  const nameable = all.flatMap(({ title, id, views }) =>
    views.flatMap(({ view, label = title, routes }) =>
      routes.map((mention) => ({ mention, label, view, id })),
    ),
  );
  const go = (tab) => tab !== current && goTo({ id: tab.id, view: tab.views[0].view });

  function onkeydown(event) {
    const place = all.indexOf(current);
    const target = { ArrowRight: place + 1, ArrowLeft: place - 1, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    go(all.at(target % all.length));
  }

  const tab = (each) => {
    const isOpen = each === current;
    const aria = { role: "tab", "aria-selected": `${isOpen}`, "aria-controls": "panel" };
    const own = { key: each.id, id: each.id, tabindex: isOpen ? 0 : -1 };
    return el("button", { ...aria, ...own, onclick: () => go(each), onkeydown }, each.title);
  };
  const mode = ({ view, label }) => {
    const radio = { type: "radio", name: "mode", checked: view === state.view };
    const onchange = () => update({ view });
    return el("label", { key: view }, el("input.visually-hidden", { ...radio, onchange }), label);
  };
  const modes = { role: "radiogroup", "aria-label": "What to do" };
  fill(byId("tabs"), all.map(tab));
  byId("panel").setAttribute("aria-labelledby", current.id);
  fill(
    byId("panel"),
    current.views.length > 1 && el("div.modes", modes, current.views.map(mode)),
    // With this key, no element outlives its file or its view.
    el("div.stack", { key: `${state.data.id} ${state.view}` }, shown.draw(nameable)),
  );
}
