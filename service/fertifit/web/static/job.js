// What every job has: options, a call that follows them, and a result to take away.

import { called, post } from "./api.js";
import { button, byId, el, isNarrow } from "./dom.js";
import { downloads, fileName, sameCall } from "./export.js";
import { entriesOf, faultsAt, form, listed, mistakesIn, settingsOf } from "./fields.js";
import { goTo, mayName, noteList, warningList } from "./messages.js";
import { failure, outcome } from "./outcome.js";
import { facts, heading } from "./parts.js";
import { isOfPreparation, preparation } from "./preparation.js";
import { readerFields, reading } from "./reading.js";
import { choose, schedule } from "./schedules.js";
import { keySettings, notWider, termOf, whose } from "./selection.js";
import { state } from "./state.js";

const FORMATS = { xlsx: "Excel", html: "Report", csv: "CSV", json: "JSON" };

/**
 * The call of a job's route on the schedules with these keys. The file is its `part`, unless the
 * job works on a table that was `derived` from the file.
 */
export function callOf({ route, part = "file", keys = [], fields = [], derived }) {
  const read = derived ? [] : entriesOf(readerFields());
  const ofFile = part ? [[part, derived?.table ?? state.data.file], ...read] : [];
  const terms = keys.map((key) => ["select", termOf(key)]);
  return { route, entries: [...notWider(ofFile, keys), ...terms, ...entriesOf(fields)] };
}

/** Chooses the schedule that has the keys of a result, and goes to where it is shown in full. */
export async function open(result) {
  await choose(result);
  byId("chosen")?.scrollIntoView();
  byId("chosen")?.focus({ preventScroll: true });
}

function result(job, call, value) {
  const { route, keys = [], fields, part = "file", derived } = job;
  const of = job.of ?? whose(keys);
  const { title = of, text, content, notices } = job.show(value, of);
  const saved = downloads(`download ${state.view}`, call, FORMATS, "", {
    name: fileName(of, route),
    get: (format) => post(call, { format }),
  });
  const settings = [
    ...(part ? [["File", state.data.file.name], ...settingsOf(readerFields())] : []),
    ...keySettings(keys),
    ...settingsOf([...(derived?.fields ?? []), ...fields]),
  ];
  const label = el("span.muted", { "aria-hidden": "true" }, "Download");
  return [
    heading(title, text, el("div.actions", {}, label, saved.buttons)),
    facts(settings, "dl.settings", { "aria-label": "Settings of this result" }),
    saved.remarks,
    warningList(notices),
    content,
    preparation(value, notices),
    noteList(notices.filter((notice) => !isOfPreparation(notice))),
    sameCall(call),
  ];
}

/**
 * The view of a job. `describe()` gives the job as the settings now make it:
 *
 * - its `fields`, and the `route`, `keys` and `part` of its call;
 * - a sentence on what is `lacking`, or whether it `isPending` or `isSlow`, and so waits for a button;
 * - `show(answer, of)`, which gives the result's `title`, `text`, `notices` and `content`. `of` is
 *   the name of the population.
 */
export function jobView(describe, { needsNoFile = false } = {}) {
  return (views) => {
    const [read, ofReader] = [reading(), readerFields()];
    mayName([...ofReader, ...views]);
    if (!state.data.file && !needsNoFile) return welcome();
    if (read.error) return failure(read, [], ofReader);
    if (read.pending && !schedule()) return outcome(read);
    if (state.data.file && !schedule()) {
      const check = button("See how it was read", () => goTo(views[0]), ".link");
      return el("p.notice.note", {}, "This file gives no rates to work on yet. ", check);
    }
    const job = describe();
    const fields = (job.fields = listed(job.fields));
    mayName([...fields, ...ofReader, ...views]);
    const [call, error] = [callOf(job), mistakesIn(fields)];
    const pending = read.pending || job.isPending;
    const answer =
      pending || error || job.lacking
        ? { pending, error, lacking: job.lacking }
        : called(state.view, call, { waits: job.isSlow });
    // On a phone the result comes first, unless the options hold the job's own input, or a fault.
    const isAtFault = fields.some((field) => faultsAt(field, answer.error).length > 0);
    return [
      el(
        "details.options",
        { open: needsNoFile || !isNarrow() || isAtFault },
        el("summary", {}, "Options"),
        el("div.stack.close", {}, form(fields, answer.error)),
      ),
      el("p.visually-hidden", { role: "status" }, answer.value ? "The result is ready." : " "),
      outcome(answer, (value) => result(job, call, value), { here: fields, elsewhere: ofReader }),
    ];
  };
}

export const welcome = () => byId("welcome").content.firstElementChild.cloneNode(true);
