// The sidebar: takes a file, pasted cells or an example, has it read, and sums the reading up.

import { example, readTable, snapshot } from "./api.js";
import { announce, button, byId, el, fill, isNarrow } from "./dom.js";
import { filters } from "./filters.js";
import { failure, prose } from "./messages.js";
import { schedules, state, update } from "./state.js";
import { currentView, show } from "./tabs.js";

const EXAMPLES = [
  ["early_hump", "An early hump", "Births and women by single age"],
  ["five_year", "Five-year groups", "Rates per 1,000, with decimal commas"],
  ["series", "Thirty years", "Rates by age, with the years across"],
  ["regions", "Six regions", "Births and women, from large to small"],
  ["areas", "Regions over ten years", "With one faulty record, and women to project", "area_women"],
];
let reading = null;

/** `source` is a `file`, and perhaps `exposure`, `layout`, the reader's `options` and an example's `women`. */
export async function read(source) {
  reading?.abort();
  const { signal } = (reading = new AbortController());
  const isNewFile = source.file !== state.source?.file;
  byId("source").hidden = false;
  fill(byId("source"), el("p.progress", {}, `Reading ${source.file.name}…`));
  let table = null;
  let readError = null;
  try {
    table = await readTable(source, signal);
  } catch (error) {
    readError = error;
  }
  if (signal.aborted) return;
  const isAlike = !isNewFile && table && table.schedules.length === state.table?.schedules.length;
  update({
    source,
    table,
    readError,
    chosen: isAlike ? state.chosen : latest(table?.schedules ?? []),
  });
  summarise();
  announce(table ? table.reading.summary : "The file could not be read.");
  if (schedules().length === 0) show("check");
  else if (isNewFile && currentView() === "check") show("fit");
}

/** The place of the first schedule of the last year. */
function latest(all) {
  return all.reduce((best, { year }, place) => (year > all[best].year ? place : best), 0);
}

function summarise() {
  const { source, table } = state;
  fill(
    byId("source"),
    el("h3", {}, source.file.name),
    filters(),
    el("p.muted.summary", {}, table ? prose(table.reading.summary) : "The file could not be read."),
    button("Check how it was read", () => show("check", { focus: true }), ".link"),
  );
}

async function open(pending, women) {
  fill(byId("fault"));
  try {
    await read({ file: await pending, women });
  } catch (error) {
    fill(byId("fault"), failure(error));
    return;
  }
  // Folding the lists away brings the results up on a narrow screen.
  const hadFocus = byId("examples").contains(document.activeElement);
  byId("examples").open = false;
  if (hadFocus) byId("examples").querySelector("summary").focus();
  if (isNarrow()) byId("source").scrollIntoView();
}

const openCells = (text) => open(new File([text], "Pasted cells"));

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
    // The inputs for a table of women take their own drops.
    if (!hasFiles(event) || event.target.type === "file") return;
    event.preventDefault();
    const { files } = event.dataTransfer;
    if (files.length === 1) open(snapshot(files[0]));
    else
      fill(
        byId("fault"),
        failure(new Error("Drop one file. A table of women can be added afterwards.")),
      );
  });
}

export function startSource() {
  byId("file").addEventListener("change", async ({ target }) => {
    if (target.files.length) await open(snapshot(target.files[0]));
    // So that the same file, mended, can be chosen again.
    target.value = "";
  });
  byId("paste-form").addEventListener("submit", (event) => {
    event.preventDefault();
    openCells(byId("cells").value);
  });
  addEventListener("paste", ({ target, clipboardData }) => {
    const text = clipboardData.getData("text/plain");
    if (!target.closest?.("input, textarea") && text.trim().includes("\n")) openCells(text);
  });
  acceptDrops();
  const item = ([name, title, note, women]) => {
    const choose = () => open(example(name, `${title} (simulated)`), women);
    return el("li", {}, button([title, " ", el("small", {}, note)], choose));
  };
  fill(byId("example-list"), EXAMPLES.map(item));
}
