import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { generate, Parser, readGrammar, UsageError, writeActionTemplate, writeActionTypes } from "../../src/index.js";
import { scratchFolder } from "../node/scratch.js";
import { compile } from "../support/compile.js";

const { folder, file } = scratchFolder();

const CALLS = String.raw`
  %skip /\s+/
  Call -> callee:Name _:'(' items:(Value ** ',') _:')' ('as' alias:Name)? &Stop Stop
  Value -> Number | '-' operand:Value => negation
  Table -> (key:Name _:'=' cell:Value?)+ ('up' | 'down'i | /x/ .) ~';' _:Stop (_:'!')?
  Name = /[a-z]+/
  Number = /\d+/
  Stop = ';'
`;
const PRELUDE = `import type { Parser, Tree } from "earleywood";
import type { Actions } from "./calls-types.js";
export type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
export declare const parser: Parser, tree: Tree;
export const right: Actions<{ Value: number; Number: number }> = {
  Number: ([text]) => Number(text),
  negation: ([, operand]) => -operand,
};
`;
const withAction = (action) => `export const actions: typeof right = { ...right, ${action} };`;

const RIGHT = {
  evaluate: "parser.parse('').evaluate(right); tree.evaluate(right);",
  values: withAction(
    "Call: (values): Same<typeof values, [string, number[], ['as', string] | null, ';']> => true," +
      "Table: (values): Same<typeof values, [[string, number | null][], string | [string, string], string, [] | null]> => true",
  ),
  labels: withAction(
    "Call: (_, { labels }): Same<typeof labels, { callee: string; items: number[]; alias: string | null }> => true," +
      "Table: (_, { labels }): Same<typeof labels, { key: string[]; cell: (number | null)[] }> => true",
  ),
  context: withAction("Call: (_, { line, text }) => text.repeat(line ?? 0)"),
  untyped: "export const actions: Actions = { negation: (values) => values, Value: ([only]) => only };",
};

const WRONG = {
  "rule name": [withAction("Cal: () => 1"), "'Cal' does not exist"],
  label: [withAction("Call: (_, { labels }) => labels.caller"), "'caller' does not exist"],
  "label of a rule without any": [withAction("Value: (_, { labels }) => labels.operand"), "'operand' does not exist"],
  "child too many": [withAction("negation: ([, , third]) => Number(third)"), "has no element at index '2'"],
  "child too few": [withAction("negation: ([operand]: [number]) => operand"), "not assignable"],
  "absent option": [withAction("Call: (_, { labels }) => labels.alias.length"), "possibly 'null'"],
  result: [withAction("negation: ([sign]) => sign"), "not assignable to type 'number'"],
  "missing conversion": ["export const actions: typeof right = { negation: () => 1 };", "not assignable"],
  "missing alternative": ["export const actions: Actions = {};", "not assignable"],
  "name of a type": ["export type Typo = Actions<{ Value: number; Valeu: number }>;", "does not satisfy"],
};

const TEMPLATES = {
  calls: CALLS,
  json: readFileSync("examples/json.cfg", "utf8"),
  query: readFileSync("examples/query.cfg", "utf8"),
  hiding: "S -> _:A (B _:'x'){1,3} A ++ (',' B) _:(B*)\nA -> 'a' |\nB -> 'b' => A",
  names: String.raw`%token toString new
    constructor -> __proto__ <'a "b"\n'> toString new '*/' Missing? => valueOf
    __proto__ -> 'p' '${"\u2028"}'?
    <'a "b"\n'> -> 'q'+ | V Other
    V -> 'v'
    Other -> 'o' => Actions`,
  levels: "%alias E T\nE -> E '+' T | T\nT -> 'n' | '(' E ')'",
  layers: "%skip ' '\n%lexeme Word\nS -> Word ~'!' '!'\nWord -> /[a-z]/+\n%replace S -> '(' %inherited ')' | S '+'",
};

let errors: string[] = [];
const errorsIn = (name) => errors.filter((error) => error.startsWith(`${name}.ts(`));

beforeAll(() => {
  file("calls-types.ts", writeActionTypes(readGrammar(CALLS)));
  const sources = [
    ...Object.entries(RIGHT).map(([name, use]) => [name, PRELUDE + use]),
    ...Object.entries(WRONG).map(([name, [use]]) => [name, PRELUDE + use]),
    ...Object.entries(TEMPLATES).map(([name, source]) => [name, writeActionTemplate(readGrammar(source))]),
    ["importing", writeActionTemplate(readGrammar(CALLS), { types: "./calls-types.js" })],
  ];
  const files = sources.map(([name, source]) => file(`${name}.ts`, source));
  errors = compile(folder, files);
});

describe("the types", () => {
  test("compile with right uses, as do the templates", () => {
    const ofWrongUses = Object.keys(WRONG).flatMap(errorsIn);
    expect(errors.filter((error) => !ofWrongUses.includes(error))).toEqual([]);
  });

  test.each(Object.entries(WRONG))("refuse a wrong %s", (name, [, message]) => {
    expect(errorsIn(name)).toEqual([expect.stringContaining(message)]);
  });
});

describe("the unedited template", () => {
  test.each(Object.entries(TEMPLATES))("of %s gives back the tokens in order", async (name, source) => {
    const grammar = readGrammar(source);
    const { actions } = await import(pathToFileURL(file(`${name}.ts`)).href);
    const parser = new Parser(grammar);
    const sentences = generate(grammar, { seed: 1 });
    for (let count = 0; count < 30; count++) {
      const parsing = parser.parse(sentences.next().value.input);
      expect(parsing.evaluate(actions)).toEqual(Array.from(parsing.tree().leaves(), ({ text }) => text));
    }
  });

  test("has each rule above its function, and can be JavaScript", async () => {
    const grammar = readGrammar("S -> 'a' ++ ',' | 'b' | 'c' => third");
    const source = writeActionTemplate(grammar, { types: false });
    expect(source).toMatch(
      / {2}\/\/ S -> 'a' \+\+ ','\n {2}\/\/ S -> 'b'\n {2}S: .*\n\n {2}\/\/ S -> 'c' => third\n {2}third: /,
    );
    const { actions } = await import(pathToFileURL(file("plain.mjs", source)).href);
    expect(new Parser(grammar).parse("a , a").evaluate(actions)).toEqual(["a", ",", "a"]);
    expect(() => writeActionTemplate(grammar, { types: true })).toThrow(UsageError);
  });
});
