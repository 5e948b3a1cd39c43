// A calculator: node examples/calculator.mjs "2 * (3 + 4)"
import { EarleywoodError, Parser } from "earleywood";
import { loadGrammar } from "earleywood/node";
import { calculatorActions } from "./calculator-actions.mjs";

const parser = new Parser(loadGrammar(new URL("calculator.cfg", import.meta.url)));
const given = process.argv.slice(2);

for (const text of given.length > 0 ? given : ["1 + 2 * 3", "-2 ^ 2", "2 ^ 3 ^ 2", "4 * (1 + )", "1 + 6 / (2 - 2)"]) {
  try {
    console.log(`${text} = ${parser.parse(text).evaluate(calculatorActions)}`);
  } catch (error) {
    // A syntax error and an exception in an action both come with their place.
    if (!(error instanceof EarleywoodError)) throw error;
    console.log(error.message);
  }
}
