// Takes a result away: as a file, or as code that repeats the call.

import { blobOf } from "./api.js";
import { announce, button, el, saveAs } from "./dom.js";
import { warningList } from "./messages.js";
import { failure } from "./outcome.js";
import { folded } from "./parts.js";
import { LANGUAGES, partsOf } from "./snippets.js";
import { answer, setting } from "./state.js";

const NO_FONT =
  "The server has no font for some letters, so the PNG has boxes for them. Save the SVG instead.";

/** Such as `Coast-2021-fit`, of the words that say whose figures these are and what they are. */
export function fileName(...words) {
  const each = words.map((text) => text.replace(/\.[a-z]{2,5}\b/gi, "").slice(0, 80));
  return (each.join(" ").match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join("-");
}

/**
 * The `buttons` that save what `get(format)` fetches, and the `remarks` on how that goes. The
 * service keeps nothing, so a download repeats the call `wanted`, which gives the same answer.
 */
export function downloads(slot, wanted, formats, style, { about, name, get }) {
  const all = Object.entries(formats).map(([format, label]) => {
    // A download goes on even if the settings are changed meanwhile.
    const save = async () => {
      const response = await get(format);
      saveAs(await response.blob(), `${name}.${format}`);
      return response.headers.get("X-Fertifit-Warnings") ?? "";
    };
    const own = answer(`${slot} ${format}`, [wanted, name], save, { waits: true });
    const control = button(label, () => own.pending || own.start(), style, {
      "aria-label": `Download ${label}${about ? `: ${about}` : ""}`,
      "aria-disabled": own.pending && "true",
    });
    const remark = own.pending
      ? el("p.progress", { role: "status" }, el("span", {}, `Working on the ${label} file…`))
      : own.error
        ? failure(own)
        : own.value?.includes("font_missing") && warningList([{ message: NO_FONT }]);
    return [control, remark];
  });
  return { buttons: all.map(([control]) => control), remarks: all.map(([, remark]) => remark) };
}

export function sameCall(call) {
  const language = setting("language", "curl");
  const copied = setting("copied", {});
  const code = LANGUAGES[language.value](call);
  const files = partsOf(call).filter(({ path }) => path);

  async function copy({ target }) {
    let said = "Copied.";
    try {
      await navigator.clipboard.writeText(code);
    } catch {
      // Browsers keep the clipboard from pages served over plain HTTP, except on localhost.
      getSelection().selectAllChildren(target.parentNode.previousSibling);
      if (!document.execCommand("copy")) said = "Selected: press Ctrl+C.";
    }
    announce(said);
    copied.set({ code, said });
  }

  const choice = (name) =>
    button(name, () => language.set(name), "", { "aria-pressed": `${name === language.value}` });
  const saver = ({ path, table }) => button(`Save ${path}`, () => saveAs(blobOf(table), path));
  return folded(
    "The same call in curl, Python or R",
    el(
      "div.actions",
      { role: "group", "aria-label": "Language" },
      Object.keys(LANGUAGES).map(choice),
    ),
    el("pre.snippet", { tabindex: 0, role: "region", "aria-label": "Code" }, code),
    el(
      "div.actions",
      {},
      button("Copy the code", copy),
      files.map(saver),
      copied.value.code === code && el("span.muted", {}, copied.value.said),
    ),
    files.length > 0 && el("small", {}, "Run it in the folder that holds the files it names."),
  );
}
