import { describeCount } from "../forest/ambiguity-text.js";
import { countTrees } from "../forest/count.js";
import { readForest } from "../forest/json/read-forest.js";

for (const root of document.querySelectorAll<HTMLElement>(".earleywood-explorer")) {
  root.textContent = describeCount(countTrees(readForest(root.dataset.forest)));
}
