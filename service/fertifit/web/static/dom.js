// Describes elements, and brings the document into line with the description.
//
// Text only ever enters as text nodes, so a label is never taken for markup.

export const byId = (id) => document.getElementById(id);

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

/**
 * `el("p.muted", {id: "x", onclick}, ...children)`; false, null and "" children are left out.
 *
 * An element stays in the document, with its focus and whatever is being typed in it, while its
 * selector and its `key` stay the same. One that is `inert` or `fillsItself` keeps its content.
 * `made` is called with a new one.
 */
export function el(selector, attributes = {}, ...children) {
  return { selector, attributes, children: present(children) };
}

const described = new WeakMap();
const kindOf = (item) => (item?.selector ? `${item.selector} ${item.attributes.key}` : "text");

/** Makes these the children of `parent`. A node of the document may be among them. */
export function fill(parent, ...content) {
  const own = [...parent.childNodes].filter((node) => described.has(node));
  const spare = Map.groupBy(own, (node) => kindOf(described.get(node)));
  const nodes = present(content).map((item) =>
    item instanceof Node ? item : nodeOf(item, spare.get(kindOf(item))?.shift()),
  );
  const kept = new Set(nodes);
  for (const node of [...parent.childNodes]) if (!kept.has(node)) node.remove();
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}

/** A new node, or the one that is given, as `item` describes it. */
export function nodeOf(item, node) {
  if (item.selector) node = updated(node ?? created(item), item);
  else if (described.get(node) !== item) node = new Text(item);
  described.set(node, item);
  return node;
}

function created({ selector, attributes }) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  if (classes.length) node.className = classes.join(" ");
  attributes.made?.(node);
  return node;
}

function updated(node, { attributes, children }) {
  const before = described.get(node)?.attributes ?? {};
  if (!attributes.inert && !attributes.fillsItself) fill(node, children);
  if (attributes.inert && node.contains(document.activeElement)) {
    node.parentNode.focus({ preventScroll: true });
  }
  for (const name of Object.keys({ ...before, ...attributes })) {
    const value = attributes[name];
    if (["key", "made", "fillsItself"].includes(name)) continue;
    if (value === before[name] && !(name === "value" && node.options)) continue;
    if (/^(on|value$|checked$)/.test(name)) node[name] = value ?? null;
    // The page may unfold something, but only the user folds it.
    else if (name === "open") node.open ||= value;
    else if (value === false || value == null) node.removeAttribute(name);
    else node.setAttribute(name, value === true ? "" : value);
  }
  return node;
}

/** Tells a screen reader what has just happened. */
export function announce(message) {
  byId("status").textContent = message;
}

export function button(label, onclick, style = "", attributes = {}) {
  return el(`button${style}`, { type: "button", onclick, ...attributes }, label);
}

/** Unfolds whatever hides the element, and gives it the focus. */
export function reveal(element) {
  for (let node = element; node; node = node.parentElement) if ("open" in node) node.open = true;
  (element?.querySelector("input, button") ?? element)?.focus();
}

export const isNarrow = () => matchMedia("(max-width: 60rem)").matches;

export function saveAs(blob, name) {
  const link = nodeOf(el("a", { href: URL.createObjectURL(blob), download: name }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
