// The sidebar: takes a file, pasted cells or an example, has it read, and sums the reading up.

import { example, readTable, snapshot } from "./api.js";
import { announce, button, byId, el, field, fill, select } from "./dom.js";
import { failure, notices, prose } from "./parts.js";
import { schedules, state, update } from "./state.js";
import { currentTab, show } from "./tabs.js";

const EXAMPLES = [
  ["early_hump", "An early hump", "Births and women by single age"],
  ["five_year", "Five-year groups", "Rates per 1,000, with decimal commas"],
  ["series", "Thirty years", "Rates by age, with the years across"],
  ["regions", "Six regions", "Births and women, from large to small"],
];
let reading = null;

/** `source` is a `file`, and perhaps an `exposure` file and the reader's `options`. */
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
  update({ source, table, readError, chosen: latest(table?.schedules ?? []) });
  summarise();
  announce(table ? table.reading.summary : "The file could not be read.");
  if (schedules().length === 0) show("check");
  else if (isNewFile && currentTab() === "check") show("fit");
}

/** The place of the first schedule of the last year. */
function latest(all) {
  return all.reduce((best, { year }, place) => (year > all[best].year ? place : best), 0);
}

function summarise() {
  const { source, table } = state;
  const choices = schedules().map(({ label }, place) => [place, label ?? `Schedule ${place + 1}`]);
  const picker = select(choices, state.chosen);
  picker.addEventListener("change", () => update({ chosen: Number(picker.value) }));
  fill(
    byId("source"),
    el("h3", {}, source.file.name),
    choices.length > 1 && field("Schedule", picker),
    el("p.muted", {}, table ? prose(table.reading.summary) : "The file could not be read."),
    choices.length > 0 && notices(table.warnings),
    button("Check how it was read", () => show("check", { focus: true }), ".link"),
  );
}

async function open(pending) {
  fill(byId("fault"));
  try {
    await read({ file: await pending });
  } catch (error) {
    fill(byId("fault"), failure(error));
    return;
  }
  // Folding the lists away brings the results up on a narrow screen.
  const hadFocus = byId("examples").contains(document.activeElement);
  byId("examples").open = false;
  if (hadFocus) byId("examples").querySelector("summary").focus();
  if (matchMedia("(max-width: 60rem)").matches) byId("source").scrollIntoView();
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
  const item = ([name, title, note]) => {
    const choose = () => open(example(name, `${title} (simulated)`));
    return el("li", {}, button([title, " ", el("small", {}, note)], choose));
  };
  fill(byId("example-list"), EXAMPLES.map(item));
}
