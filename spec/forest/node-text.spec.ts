import { expect, it } from "vitest";
import { checkForests, forestOf, take } from "./cases.js";

/** Whether each node of the forest reads as it does in one of the trees. */
function expectTextsOfTrees(forest) {
  const keyOf = ({ name, from, to, text }) => JSON.stringify([name, from, to, text]);
  const inTrees = new Set(take(forest.trees(), 150).flatMap((tree) => tree.findAll(() => true).map(keyOf)));
  expect(forest.nodes().filter((node) => !inTrees.has(keyOf(node)))).toEqual([]);
}

it("gives a node the words that it has in a tree, in sentences and lattices", () => {
  checkForests({}, 200, ({ forest, isCyclic }) => isCyclic || expectTextsOfTrees(forest));
});

it.each([
  ["the source's own spacing", "S -> A A\nA -> 'a' | 'a' ',' 'a'", " a ,a\t a ", ["a ,a\t a", "a ,a", "a"]],
  ["what a rule does not skip", "%skip ' '\n%noskip A\nS -> '(' A\nA -> 'a' ' '", "( a ", ["( a ", "a "]],
])("keeps %s", (_, grammar, input, texts) => {
  const forest = forestOf(grammar, input);
  expect(forest.nodes().map(({ text }) => text)).toEqual(texts);
  expectTextsOfTrees(forest);
});

it("gives a node of one token that token's text, where a tokenizer has changed it", () => {
  const tokenize = () => ["a", "b"].map((text, at) => ({ text, offset: 2 * at }));
  const forest = forestOf("S -> A 'b'\nA -> 'a'", "A B", { tokenizer: { tokenize } });
  expect(forest.nodes().map(({ text }) => text)).toEqual(["A B", "a"]);
});
