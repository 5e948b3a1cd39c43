import { beforeAll, describe, expect, test } from "vitest";
import { calculatorActions } from "../../examples/calculator-actions.mjs";
import { queryActions } from "../../examples/query-actions.mjs";
import { Parser } from "../../src/index.js";
import { loadGrammar } from "../../src/node/load-grammar.js";
import { build, runNode } from "../package/built.js";

function evaluator(file, actions) {
  const parser = new Parser(loadGrammar(file));
  return (text) => parser.parse(text).evaluate(actions, { unambiguous: true });
}

describe("the calculator", () => {
  const calculate = evaluator("examples/calculator.cfg", calculatorActions);

  test.each([
    ["1 + 2 * 3", 7],
    ["8 - 3 - 2", 3],
    ["8/4/2", 1],
    ["2^3^2", 512],
    ["-2^2", -4],
    ["2^-1 * 6", 3],
    ["(1.5 + 0.5) * --3", 6],
  ])("makes %s %d", (text, value) => expect(calculate(text)).toBe(value));

  test("places a division by zero", () => {
    expect(() => calculate("1 +\n 6 / 0")).toThrow(/line 2, column 2.*Division by zero/);
  });
});

describe("the query language", () => {
  const compile = evaluator("examples/query.cfg", queryActions);
  const rows = [
    { from: "a", order: 2 },
    { from: "it's", order: 3 },
    { from: "-- b", order: 1 },
  ];
  const run = (text) => compile(text)({ rows }).map((row) => Object.values(row).join());

  test.each([
    ["SeLeCt from FROM rows order by order desc limit 2", ["it's", "a"]],
    ["select * /* all */ from rows where from = 'it''s' -- one", ["it's,3"]],
    ["select order from rows where from = '-- b' or order > 1 and not order = 2", ["3", "1"]],
    ["select order from rows where (from = '-- b' or order > 1) and order <> 1 limit 0", []],
  ])("runs %s", (text, result) => expect(run(text)).toEqual(result));

  test("finds no keyword at the beginning of a name", () => {
    expect(() => compile("selectx from rows")).toThrow(/line 1, column 1\b/);
  });
});

describe("as programs", () => {
  beforeAll(build);
  const output = async (name, ...inputs) => (await runNode([`examples/${name}.mjs`, ...inputs])).stdout;

  test("semicolons go in only where a statement cannot go on", async () => {
    const printed = await output("semicolons", "a = 1\n+ b\n\n{ c = 2 }\n{}", "a = 1 b = 2");
    expect(printed).toMatch(/^a = 1 \+ b ; \{ c = 2 ; \} \{ \}\nUnexpected "b" at line 1, column 7/);
  });

  test("completion offers the words that can follow, and how to finish", async () => {
    const printed = await output("completion", "dim the ");
    expect(printed).toBe("dim the …\n  hall (lights to half)\n  kitchen (lights to half)\n  lights (to half)\n");
  });
});
