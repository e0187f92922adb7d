// A text field that searches a list, with the keys that the ARIA pattern prescribes.

import { byId, el, fill } from "./dom.js";
import { fixed } from "./format.js";

const MOST_LISTED = 200;

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** `chosen` is a place in `texts`, as is what `onpick` gets. */
export function combobox(label, { texts, chosen, onpick, none }) {
  const id = `key-${encodeURIComponent(label)}`;
  const [input, list] = [id, `${id}-list`].map((each) => () => byId(each));
  const options = () => [...list().querySelectorAll("[role=option]")];
  const active = () => options().findIndex((option) => option.ariaSelected === "true");

  function activate(row) {
    const all = options();
    const option = all[Math.min(Math.max(row, 0), all.length - 1)];
    for (const each of all) each.ariaSelected = String(each === option);
    input().setAttribute("aria-activedescendant", option?.id ?? "");
    option?.scrollIntoView({ block: "nearest" });
  }

  function open(query = "") {
    const [searched, words] = [texts.map(plain), plain(query).split(/\s+/).filter(Boolean)];
    const found = [...texts.keys()].filter((n) => words.every((w) => searched[n].includes(w)));
    const fit = (n) => searched[n].startsWith(words[0]) + (searched[n] === plain(query));
    if (words.length) found.sort((one, other) => fit(other) - fit(one));
    const first = words.length ? 0 : Math.max(found.indexOf(chosen) - MOST_LISTED / 2, 0);
    const listed = found.slice(first, first + MOST_LISTED);
    const option = (n) =>
      el("li", { role: "option", id: `${id}-${n}`, onclick: () => pick(n) }, texts[n]);
    const rest = found.length - listed.length;
    const remark = rest ? `And ${fixed(rest, 0)} more: type to search` : !found.length && none;
    fill(list(), listed.map(option), remark && el("li.muted", { role: "presentation" }, remark));
    list().hidden = false;
    input().ariaExpanded = "true";
    activate(words.length ? 0 : listed.indexOf(chosen));
  }

  function close(place = chosen) {
    if (!list()) return;
    input().value = texts[place];
    list().hidden = true;
    input().ariaExpanded = "false";
    input().removeAttribute("aria-activedescendant");
  }

  function pick(place) {
    close(place);
    input().select();
    onpick(place);
  }

  function onkeydown(event) {
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key];
    if (step) list().hidden ? open() : activate(active() + step);
    else if (event.key === "Enter" && !list().hidden) options()[active()]?.click();
    else if (event.key === "Escape") close();
    else return;
    event.preventDefault();
  }

  return el(
    "div.field.combobox",
    { key: id },
    el("label", { for: id }, label),
    el("input", {
      id,
      value: texts[chosen],
      role: "combobox",
      autocomplete: "off",
      spellcheck: "false",
      placeholder: "Type to search",
      "aria-autocomplete": "list",
      "aria-expanded": "false",
      "aria-controls": `${id}-list`,
      onfocus: () => input().select(),
      onclick: () => list().hidden && (input().select(), open()),
      oninput: () => open(input().value),
      onblur: () => close(),
      onkeydown,
    }),
    el("ul.choices", {
      id: `${id}-list`,
      role: "listbox",
      "aria-label": `Choices of ${label}`,
      hidden: true,
      tabindex: -1,
      fillsItself: true,
      // The field keeps the focus, or it would close the list before the click.
      onmousedown: (event) => event.preventDefault(),
    }),
  );
}
