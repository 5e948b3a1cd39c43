// Runs a script, and translates it to JavaScript: npx tsx examples/script/main.ts
// After a change to the grammar: earleywood types examples/script/script.cfg --output examples/script/types.ts
import { Parser } from "earleywood";
import { loadGrammar } from "earleywood/node";
import { interpreter } from "./interpreter.js";
import { actions as transpiler } from "./transpiler.js";

const parser = new Parser(loadGrammar(new URL("script.cfg", import.meta.url)));
const parsing = parser.parse(`
  let radius = 3;  # metres
  let area = 3.14 * radius ^ 2;
  "Plot #{ 17 % 5 } has { area } square metres."
`);

console.log(parsing.evaluate(interpreter()));
console.log(parsing.evaluate<string[]>(transpiler).join(" "));
