import {
  generate,
  induce,
  readGrammar,
  readTree,
  reestimate,
  scoreParses,
  UnknownWordTokenizer,
  UsageError,
} from "earleywood";
import { expect, it } from "vitest";

const tree = readTree("(S (N dogs) (V bark))");
const grammar = induce([tree], { rareWords: 1 });

it.each([
  [/induce has no option "rareWord". Did you mean rareWords/, () => induce([tree], { rareWord: 1 })],
  [/start must be/, () => induce([tree], { start: 5 })],
  [/wordClass must be/, () => induce([tree], { rareWords: 1, wordClass: "ing" })],
  [/takes a Grammar/, () => new UnknownWordTokenizer("S -> 'a'")],
  [/Did you mean wordClass/, () => new UnknownWordTokenizer(grammar, { wordclass: String })],
  [/reestimate has no option/, () => reestimate(grammar, [], { iteration: 1 })],
  [/Did you mean ignore/, () => scoreParses([tree], [tree], { ignored: [] })],
  [/ignore is an array/, () => scoreParses([tree], [tree], { ignore: "TOP" })],
  [/ignore is an array/, () => scoreParses([tree], [tree], { equivalent: ["ADVP", "PRT"] })],
  [/gold trees as an array/, () => scoreParses(tree, tree)],
  [/A seed is/, () => generate(readGrammar("S -> 'a'"), { seed: {} })],
])("refuses a wrong argument with %s", (message, call) => {
  expect(call).toThrow(UsageError);
  expect(call).toThrow(message);
});
