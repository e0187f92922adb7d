// Age groups into single ages.

import { analysis } from "../analysis.js";
import { chart } from "../chart.js";
import { el, field, offer, select, tick } from "../dom.js";
import { figure, fixed, percent, rateFormat } from "../format.js";
import { AGE_DEFINITIONS } from "../overrides.js";
import { keyFigures, notices, table } from "../parts.js";
import { modelChoices, schedule, scheduleName, titleOf } from "../state.js";

const METHODS = [
  ["learned", "Learned from real schedules"],
  ["hfd", "Human Fertility Database"],
  ["p_spline", "P-spline"],
  ["curve", "Along a curve"],
];

function render(result, request) {
  const rate = rateFormat(result.rows.map((row) => row.rate));
  const method =
    result.method === "curve" ? titleOf(result.model) : new Map(METHODS).get(result.method);
  const level = percent(result.confidence);
  return {
    heading: scheduleName(),
    subheading: `Split into single ages. Method: ${method ?? result.method}.`,
    content: [
      notices(result.warnings),
      keyFigures([
        ["Total fertility", figure(result.tfr)],
        ["Mean age", fixed(result.mean_age, 2)],
        ["Ages", `${result.rows[0].age}–${result.rows.at(-1).age}`],
      ]),
      chart(
        "Groups and single ages",
        "The rates of the age groups, and the single-age rates through them.",
        {
          kind: "rates",
          curves: [result],
          schedule: request.schedule,
          title: scheduleName(),
        },
      ),
      table(
        "Births per woman",
        ["Age", "Rate", `Lower, ${level}`, `Upper, ${level}`],
        result.rows.map((row) => [`${row.age}`, rate(row.rate), rate(row.lower), rate(row.upper)]),
      ),
    ],
  };
}

export function splitView() {
  const method = select(METHODS);
  const model = select([]);
  const modelField = field("Curve", model);
  const definition = select([["", "As in the file"], ...AGE_DEFINITIONS]);
  const [openFirst, openLast] = [
    el("input", { type: "checkbox" }),
    el("input", { type: "checkbox" }),
  ];
  const ends = el(
    "div.stack.close",
    {},
    tick("The first group includes younger mothers", openFirst),
    tick("The last group includes older mothers", openLast),
  );
  let endsRead = null;

  /** The ticks start as the file was read, and the user has the last word. */
  function tickOpenEnds() {
    const read = [schedule().open_first_group, schedule().open_last_group].map(Boolean);
    if (read.join() !== endsRead) [openFirst.checked, openLast.checked] = read;
    endsRead = read.join();
  }

  return analysis({
    id: "split",
    title: "Split",
    route: "split",
    action: "Split",
    controls: [
      field("Method", method),
      modelField,
      field("Age definition of the result", definition),
      ends,
    ],
    prepare() {
      offer(model, modelChoices());
      modelField.hidden = method.value !== "curve";
      tickOpenEnds();
    },
    request: () => ({
      method: method.value,
      model: modelField.hidden ? null : model.value,
      output_age_definition: definition.value || null,
      schedule: {
        ...schedule(),
        open_first_group: openFirst.checked,
        open_last_group: openLast.checked,
      },
    }),
    render,
  });
}
