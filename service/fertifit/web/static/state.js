// The one state, from which the whole page is drawn anew after every change.
//
// All that is chosen for a file is in `state.data`, and another file gets another. No other module
// remembers anything, so nothing can pass from one file to the next.

let opened = 0;

/** `settings` are by the key of their field, and `answers` by their slot. */
export const dataOf = (file) => ({
  id: ++opened,
  file,
  settings: new Map(),
  answers: new Map(),
});

export const state = {
  catalogue: { models: [], estimators: [] },
  view: "check",
  data: dataOf(null),
  // The data before these, to go back to.
  earlier: null,
  // A file of women that came in place of rates, until the user says what it is for.
  women: null,
  fault: null,
};

let draw = null;
let drawing = null;

export const drawWith = (drawer) => (draw = drawer);

/** Resolves when the page shows the changes. */
export function update(changes = {}) {
  Object.assign(state, changes);
  return (drawing ??= Promise.resolve().then(() => {
    drawing = null;
    draw();
  }));
}

/** The `value` of one of the file's settings, and the way to `set` it. */
export function setting(key, usual) {
  const { settings } = state.data;
  const latest = () => settings.get(key) ?? usual;
  return { value: latest(), latest, set: (value) => (settings.set(key, value), update()) };
}

/**
 * What `load(signal)` gives for the request `wanted`: it is `pending`, or has a `value` or an
 * `error`. A slot holds the answer to its latest request alone, so none is shown beside another's
 * settings. One that `waits` is not loaded before `start()`, which also tries again.
 */
export function answer(slot, wanted, load, { waits = false } = {}) {
  const { answers } = state.data;
  const [key, old] = [JSON.stringify(wanted), answers.get(slot)];
  if (old?.key === key) return old;
  old?.stop.abort();
  const own = { key, stop: new AbortController(), earlier: old?.value ?? old?.earlier };
  own.start = async () => {
    Object.assign(own, { pending: true, value: null, error: null });
    update();
    try {
      own.value = await load(own.stop.signal);
    } catch (error) {
      own.error = error;
    }
    own.pending = false;
    return update();
  };
  answers.set(slot, own);
  if (!waits) own.done = own.start();
  return own;
}

/** Puts other data on the page, and stops the work on these. */
export function switchTo(data, earlier = state.data) {
  for (const { stop } of state.data.answers.values()) stop.abort();
  state.data.answers.clear();
  return update({ data, earlier, women: null, fault: null });
}

export const SMOOTHED = "empirical_prior";
export const modelNamed = (name) => state.catalogue.models.find((model) => model.name === name);
export const titleOf = (name) => modelNamed(name)?.title ?? name;
export const modelChoices = () => state.catalogue.models.map(({ name, title }) => [name, title]);
