// The sidebar: takes a file, pasted cells or an example, and sums its reading up.

import { example, tableOf } from "./api.js";
import { announce, button, byId, el, fill, isNarrow, reveal } from "./dom.js";
import { filters } from "./filters.js";
import { goTo, prose } from "./messages.js";
import { failure } from "./outcome.js";
import { lastRead, readerFields, reading } from "./reading.js";
import { schedule } from "./schedules.js";
import { dataOf, state, switchTo, update } from "./state.js";
import { isCensus } from "./views/census.js";
import { fileOfWomen } from "./views/women.js";

const EXAMPLES = [
  ["early_hump", "An early hump", "Births and women by single age"],
  ["five_year", "Five-year groups", "Rates per 1,000, with decimal commas"],
  ["series", "Thirty years", "Rates by age, with the years across"],
  ["regions", "Six regions", "Births and women, from large to small"],
  ["areas", "Regions over ten years", "With one faulty record, and women to project"],
];

/** Puts a table on the page. If it holds women alone, the data stay, and the user is asked. */
async function openTable(file, { asks = true } = {}) {
  const [data, { data: before, earlier, view }] = [dataOf(file), state];
  const hadBirths = (lastRead("reading")?.holds ?? "women") !== "women";
  const isFirstView = ["check", "census"].includes(view);
  // A file that could not be read must not take the place of the work before it.
  switchTo(data, before.file && (lastRead("reading") || !earlier) ? before : earlier);
  update({ view: isFirstView ? "fit" : view });
  const read = reading();
  await read.done;
  if (state.data !== data) return;
  if (asks && hadBirths && read.value?.holds === "women") {
    switchTo(before, earlier);
    await update({ women: file, view });
    return reveal(byId("fault"));
  }
  announce(read.value?.reading.summary ?? "The file could not be read.");
  if (!schedule()) await update({ view: "check" });
  else if (isCensus() && state.view === "fit") await update({ view: "census" });
  // Folding the lists away brings the results up on a narrow screen.
  const hadFocus = byId("examples").contains(document.activeElement);
  byId("examples").open = false;
  byId("paste").open &&= file.text === byId("cells").value;
  if (hadFocus) byId("examples").querySelector("summary").focus();
  if (isNarrow()) byId("source").scrollIntoView();
}

const open = (pending) => pending.then(openTable, (fault) => update({ fault }));
const openCells = (text) => openTable({ name: "Pasted cells", text });

function whatAreTheWomenFor(file) {
  const use = (label, act) => button(label, () => (update({ women: null }), act()), ".small");
  const exposure = readerFields().find(({ name }) => name === "exposure");
  return el(
    "p.notice.note",
    {},
    `${file.name} holds women and no births. What is it for?`,
    el(
      "span.actions.remedies",
      {},
      schedule() &&
        use("Projecting births", () => (fileOfWomen().set(file), update({ view: "project" }))),
      use(`The births in ${state.data.file.name}`, () => exposure.set(file)),
      use("Open it by itself", () => openTable(file, { asks: false })),
      use("Cancel", () => {}),
    ),
  );
}

export function drawSource() {
  const { data, earlier, women, fault } = state;
  const { value, error } = reading();
  const summary = value ? prose(value.reading.summary) : "The file could not be read.";
  const check = () => goTo({ id: "tab-check", view: "check" });
  fill(
    byId("source"),
    data.file &&
      el(
        "div.source",
        { key: data.id },
        el("h3", {}, data.file.name),
        !error && filters(),
        el("p.muted.summary", {}, value || error ? summary : "Reading…"),
        button("Check how it was read", check, ".link"),
        earlier?.file && button(`Back to ${earlier.file.name}`, () => switchTo(earlier), ".link"),
      ),
  );
  const failed = fault && failure({ error: fault, start: fault.start });
  fill(byId("fault"), failed, women && whatAreTheWomenFor(women));
}

function acceptDrops() {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dragging");
    // The control of a table takes its own drops.
    if (!hasFiles(event) || event.defaultPrevented) return;
    event.preventDefault();
    const { files } = event.dataTransfer;
    if (files.length === 1) open(tableOf(files[0]));
    else update({ fault: new Error("Drop one file. A table of women can be added afterwards.") });
  });
}

export function startSource() {
  byId("file").addEventListener("change", ({ target }) => {
    // Emptied, so that the same file, mended, can be chosen again.
    if (target.files.length) open(tableOf(target.files[0]).finally(() => (target.value = "")));
  });
  byId("paste-form").addEventListener("submit", (event) => {
    event.preventDefault();
    openCells(byId("cells").value);
  });
  addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (event.target.closest?.("input, textarea") || !/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    byId("cells").value = text;
    // A stray Ctrl+V must not replace the data, so the cells then wait for their button.
    if (state.data.file) reveal(byId("cells"));
    else openCells(text);
  });
  acceptDrops();
  const item = ([name, title, note]) => {
    const choose = () => open(example(name, title));
    return el("li", {}, button([title, " ", el("small", {}, note)], choose));
  };
  fill(byId("example-list"), EXAMPLES.map(item));
}
