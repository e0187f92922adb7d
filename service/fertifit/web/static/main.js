// Puts the page together.

import { send } from "./api.js";
import { drawSource, startSource } from "./source.js";
import { drawWith, update } from "./state.js";
import { drawTabs } from "./tabs.js";
import { batchView } from "./views/batch.js";
import { censusView, isCensus } from "./views/census.js";
import { checkView } from "./views/check.js";
import { cohortsView } from "./views/cohorts.js";
import { compareView } from "./views/compare.js";
import { fitView } from "./views/fit.js";
import { projectView } from "./views/project.js";
import { smoothView } from "./views/smooth.js";
import { splitView } from "./views/split.js";

const view = (name, draw, routes, label) => ({ view: name, draw, routes, label });

const tabs = () => [
  ["Check the file", view("check", checkView, ["/read-table"])],
  [
    "Graduate",
    view("fit", fitView, ["/fit"], "Smooth or fit a curve"),
    view("compare", compareView, ["/compare"], "Compare all curves"),
  ],
  [
    "Areas and years",
    view("smooth", smoothView, ["/smooth"], "Smooth over the years"),
    view("batch", batchView, ["/fit-batch"], "Fit each schedule"),
  ],
  isCensus() && ["Census", view("census", censusView, ["/fit-census"])],
  ["Single ages", view("split", splitView, ["/split"])],
  ["Project", view("project", projectView, ["/project-births"])],
  ["Cohorts", view("cohorts", cohortsView, ["/complete-cohorts"])],
];

async function loadCatalogue() {
  try {
    update({ catalogue: await (await send("models")).json(), fault: null });
  } catch (error) {
    update({ fault: Object.assign(error, { start: loadCatalogue }) });
  }
}

drawWith(() => {
  drawTabs(tabs().filter(Boolean));
  drawSource();
});
startSource();
update();
loadCatalogue();
