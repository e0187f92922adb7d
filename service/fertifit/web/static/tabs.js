// The tabs, with the keys that the ARIA pattern prescribes.

import { byId, el } from "./dom.js";
import { onChange } from "./state.js";

const views = [];
let current = null;

/** A view has an `id`, a `title`, a `panel`, and `refresh()`, called whenever it must be current. */
export function addTab(view) {
  const attributes = { role: "tab", id: `tab-${view.id}`, "aria-controls": `panel-${view.id}` };
  const tab = el(
    "button",
    { ...attributes, onclick: () => show(view.id), onkeydown: move },
    view.title,
  );
  const panel = el(
    "div",
    { role: "tabpanel", id: `panel-${view.id}`, "aria-labelledby": tab.id },
    view.panel,
  );
  byId("tabs").append(tab);
  byId("panels").append(panel);
  views.push({ ...view, tab, panel });
}

export function show(id, { focus = false } = {}) {
  current = views.find((view) => view.id === id);
  for (const view of views) {
    view.tab.setAttribute("aria-selected", view === current);
    view.tab.tabIndex = view === current ? 0 : -1;
    view.panel.hidden = view !== current;
  }
  if (focus) current.tab.focus();
  current.refresh();
}

export const currentTab = () => current.id;

function move(event) {
  const place = views.indexOf(current);
  const target = { ArrowRight: place + 1, ArrowLeft: place - 1, Home: 0, End: -1 }[event.key];
  if (target === undefined) return;
  event.preventDefault();
  show(views.at(target % views.length).id, { focus: true });
}

onChange(() => current?.refresh());
