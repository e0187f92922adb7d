// Puts the page together.

import { send } from "./api.js";
import { byId, fill } from "./dom.js";
import { failure } from "./parts.js";
import { startSource } from "./source.js";
import { update } from "./state.js";
import { addTab, show } from "./tabs.js";
import { batchView } from "./views/batch.js";
import { checkView } from "./views/check.js";
import { compareView } from "./views/compare.js";
import { fitView } from "./views/fit.js";
import { projectView } from "./views/project.js";
import { splitView } from "./views/split.js";

for (const view of [checkView, fitView, compareView, batchView, splitView, projectView])
  addTab(view());
show("check");
startSource();
try {
  update({ catalogue: await (await send("models")).json() });
} catch (error) {
  fill(byId("fault"), failure(error));
}
