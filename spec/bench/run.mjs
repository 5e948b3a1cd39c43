// Prints the benchmark as a Markdown table. `npm run bench -- atis json` runs just those rows.
import { cpus } from "node:os";
import { Missing } from "./inputs.mjs";
import { ROWS } from "./rows.mjs";

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ROWS);
const unknown = names.filter((name) => !Object.hasOwn(ROWS, name));
if (unknown.length > 0) {
  console.error(`There is no row ${unknown.join(", ")}. The rows are ${Object.keys(ROWS).join(", ")}.`);
  process.exit(2);
}

const round = (figure) => figure.toLocaleString("en", { maximumFractionDigits: figure < 100 ? 1 : 0 });
const printLine = (cells) => console.log(`| ${cells.join(" | ")} |`);

function printRow([work, mine, against, theirs, unit]) {
  const figure = `${round(mine)} ${unit}`;
  if (theirs === undefined) printLine([work, figure, "", "", ""]);
  else if (theirs instanceof Missing) printLine([work, figure, against, `skipped: no ${theirs.message}`, ""]);
  else printLine([work, figure, against, `${round(theirs)} ${unit}`, round(theirs / mine)]);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}\n`);
printLine(["work", "earleywood", "against", "that takes", "ratio"]);
console.log("|---|--:|---|--:|--:|");
for (const name of names) {
  try {
    for (const row of ROWS[name]()) printRow(row);
  } catch (error) {
    if (!(error instanceof Missing)) throw error;
    printLine([name, `skipped: no ${error.message}`, "", "", ""]);
  }
}
