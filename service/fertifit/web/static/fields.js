// Fields: the settings that have a control.
//
// A view lists those that apply. From that one list come its form, its call, the settings that its
// result shows, and the places of its faults.

import { tableOf } from "./api.js";
import { button, el } from "./dom.js";
import { prose, withRemedies } from "./messages.js";
import { setting, update } from "./state.js";

/**
 * Gives the maker of the fields that belong to `owner`, which takes:
 *
 * - `name`, the service's, which is also how its messages `mention` the field, unless that is given;
 * - `type`: text, number, lines, tick or table. Or else `choices`, [value, text] with the usual first;
 * - `sends(value)`, for a field that is not simply an entry of the call under its name;
 * - `control(field)`, for one that draws itself, and a `hint` and a `placeholder`.
 */
export const fieldsOf =
  (owner) =>
  (name, label, { type = "text", choices, ...more } = {}) => {
    const usual = choices?.[0][0] ?? "";
    const key = `${owner}: ${name}`;
    const { value: stored, set } = setting(key, usual);
    const value = !choices || choices.some(([each]) => each === stored) ? stored : usual;
    const isSet = value !== usual && value.text !== "";
    const id = encodeURIComponent(key);
    return { name, mention: name, label, type, choices, id, value, isSet, set, ...more };
  };

export const NUMBER = { type: "number", placeholder: "Automatic" };
export const notSent = () => [];
export const listed = (fields) => fields.flat(Infinity).filter(Boolean);

/** A decimal comma does for a point. */
export const numberIn = (text) => Number(text.replace(",", ".").replace("−", "-"));

/** Why this is no number, if it is none. */
export function notNumber(text) {
  if (/^[1-9]\d{0,2},\d{3}$/.test(text)) {
    return `${text} can be read in two ways. Write ${text.replace(",", "")} or ${text.replace(",", ".")}.`;
  }
  return !Number.isFinite(numberIn(text)) && `'${text}' is not a number. Write one such as 1.5.`;
}

const linesIn = (text) => text.split("\n").flatMap((line) => line.trim() || []);

export function entriesOf(fields) {
  return fields.flatMap(({ name, type, value, sends }) => {
    if (sends) return sends(value);
    if (value === "" || value.text === "") return [];
    if (type === "lines") return linesIn(value).map((line) => [name, line]);
    return [[name, type === "number" ? numberIn(value) : value]];
  });
}

/** What is wrong before any call is made, in the form of the service's refusals. */
export function mistakesIn(fields) {
  const errors = fields.flatMap(({ name, type, value, mistake }) => {
    const detail = mistake ?? (type === "number" && notNumber(value));
    return detail ? [{ pointer: `/${name}`, detail }] : [];
  });
  return errors.length ? { errors, isFinal: true } : null;
}

/** [label, text] for each field that is not as usual. */
export function settingsOf(fields) {
  const textOf = ({ type, choices, value, text }) => {
    if (text) return text;
    if (choices) return new Map(choices).get(value);
    if (type !== "table") return type === "tick" ? "Yes" : linesIn(value).join("; ");
    return value.isTyped && value.text.length < 500 ? linesIn(value.text).join(" | ") : value.name;
  };
  return fields.filter(({ isSet }) => isSet).map((field) => [field.label, textOf(field)]);
}

/** The faults of a refusal whose pointers lead to this field. */
export const faultsAt = ({ name }, error) =>
  (error?.errors ?? []).filter(({ pointer }) => pointer.split("/")[1] === name);

/** An input that gives its text to `set` when the user has done with it. */
export function textInput(value, set, attributes = {}, tag = "input") {
  const onchange = ({ target }) => set(target.value.trim());
  return el(tag, { value, onchange, spellcheck: "false", autocomplete: "off", ...attributes });
}

export function select(choices, value, set, attributes = {}) {
  const options = choices.map(([each, text]) => el("option", { value: each }, text));
  return el("select", { value, onchange: (e) => set(e.target.value), ...attributes }, options);
}

export const typedTable = (text) => ({ name: "Typed cells", text, isTyped: true });

/** Gives a field the table that is on its way. */
export const giveTable = ({ set }, pending) => pending.then(set, (fault) => update({ fault }));

/** A file, or with a `placeholder` pasted cells. Other buttons may come `before` and `after`. */
export function tableControl(field) {
  const { label, value, set, before, after, placeholder } = field;
  const named = (action) => ({ "aria-label": `${label}: ${action}` });
  const onchange = async ({ target }) => {
    if (target.files.length) await giveTable(field, tableOf(target.files[0]));
    target.value = "";
  };
  const input = el("input.visually-hidden", { type: "file", onchange, ...named("choose a file") });
  const type = (text) => set(typedTable(text));
  const start = () => type("").then(() => document.getElementById(`${field.id}-cells`).focus());
  const cells = { id: `${field.id}-cells`, rows: 5, wrap: "off", placeholder, ...named("cells") };
  // The first cell of a header may be empty, so these are not trimmed.
  cells.onchange = ({ target }) => type(target.value);
  return [
    el(
      "div.actions",
      {},
      value && !value.isTyped && el("strong.file-name", {}, value.name),
      !value && before,
      el("label.file-button", {}, input, value ? "Choose another file" : "Choose a file"),
      !value && placeholder && button("Paste cells", start, "", named("paste cells")),
      !value && after,
      value && button("Remove", () => set(""), "", named("remove")),
    ),
    value.isTyped && textInput(value.text, type, cells, "textarea"),
  ];
}

/** A field's control, and under it any fault that `error` finds with it. */
export function control(field, error) {
  const { id, label, type, choices, value, set, hint, placeholder } = field;
  // A pointer into a table ends in the column at fault.
  const columnOf = (pointer) => pointer.match(/\/\d+\/(\w+)$/)?.[1];
  const worded = ({ pointer, detail }) =>
    columnOf(pointer) ? `In the column '${columnOf(pointer)}': ${detail}` : detail;
  const faults = [...new Set(faultsAt(field, error).map(worded))];
  const notes = el(
    "div.notes",
    { id: `${id}-notes` },
    faults.map((detail) => el("p.notice.error", { role: "alert" }, withRemedies(detail))),
    hint && el("small", {}, prose(hint)),
  );
  const own = {
    id,
    "aria-invalid": faults.length > 0 && "true",
    "aria-describedby": `${id}-notes`,
  };
  if (type === "table" || field.control) {
    const ondrop = (event) => {
      if (type !== "table" || !event.dataTransfer.files.length) return;
      event.preventDefault();
      giveTable(field, tableOf(event.dataTransfer.files[0]));
    };
    const content = el("div.stack.close", {}, (field.control ?? tableControl)(field), notes);
    return el("fieldset", { ...own, key: id, ondrop }, el("legend", {}, label), content);
  }
  if (type === "tick") {
    const onchange = ({ target }) => set(target.checked || "");
    const box = el("input", { ...own, type: "checkbox", checked: Boolean(value), onchange });
    return el("div.field.ticked", { key: id }, el("label.tick", {}, box, label), notes);
  }
  const kind = { ...own, placeholder, inputmode: type === "number" && "decimal" };
  const input = choices
    ? select(choices, value, set, own)
    : textInput(value, set, kind, type === "lines" ? "textarea" : "input");
  return el("div.field", { key: id }, el("label", { for: id }, label), input, notes);
}

/** The controls of some fields. Those with a `group` are folded away under it, until one is set. */
export function form(fields, error) {
  // Of two fields with one name, the first shows the fault.
  const isFirst = (field) => fields.find(({ name }) => name === field.name) === field;
  const controls = (some) =>
    el(
      "div.controls",
      {},
      some.map((field) => control(field, isFirst(field) && error)),
    );
  return [...Map.groupBy(fields, ({ group }) => group)].map(([title, some]) => {
    const open = some.some((field) => field.isSet || faultsAt(field, error).length > 0);
    const summary = el("summary", {}, title);
    return title ? el("details", { key: title, open }, summary, controls(some)) : controls(some);
  });
}

export const grouped = (group, ...fields) => listed(fields).map((field) => ({ ...field, group }));
