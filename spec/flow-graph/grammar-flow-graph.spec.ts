import { expect, test } from "vitest";
import { GrammarFlowGraph, readGrammar } from "../../src/index.js";
import { repeated } from "../support/parsers.js";

const graphOf = (source) => new GrammarFlowGraph(readGrammar(source));
const labels = (vertices) => Array.from(vertices, ({ label }) => label);
const ABC = "S -> A\nA -> 'a' A 'c' | 'b'";

test("has a start and an end for each nonterminal, and a vertex for each dotted item", () => {
  const { vertices, grammar } = graphOf(ABC);
  expect(labels(vertices).join(", ")).toBe(
    ".S, S => . A, S => A ., S., .A, A => . a A c, A => a . A c, A => a A . c, A => a A c ., A => . b, A => b ., A.",
  );
  expect(vertices.filter(({ kind }) => kind === "item")).toHaveLength(grammar.dottedItems.length);
});

test("has the edges of the paper", () => {
  expect(graphOf(ABC).edges.map(({ kind, from, to, symbol = "" }) => `${from} | ${kind}${symbol} | ${to}`)).toEqual([
    ".S | entry | S => . A",
    "S => . A | call | .A",
    "A. | return | S => A .",
    "S => A . | exit | S.",
    ".A | entry | A => . a A c",
    "A => . a A c | scana | A => a . A c",
    "A => a . A c | call | .A",
    "A. | return | A => a A . c",
    "A => a A . c | scanc | A => a A c .",
    "A => a A c . | exit | A.",
    ".A | entry | A => . b",
    "A => . b | scanb | A => b .",
    "A => b . | exit | A.",
  ]);
});

test("finds a vertex by its label", () => {
  const graph = graphOf("A -> 'a' A |");
  expect(graph.findVertex("A => .").edges.map(({ to }) => to)).toEqual([graph.findVertex("A.")]);
  expect(graph.findVertex(".A")).toBe(graph.startVertex);
  expect(graph.findVertex("constructor")).toBeUndefined();
});

test("quotes a terminal only where it would be taken for something else", () => {
  const graph = graphOf("S -> NP VP '.' | a 'a' '=>' 'x y' \"'s\" 'it'\nNP -> 'n'\nVP -> 'v'\na -> 'a'");
  expect(graph.findVertex("S => NP VP . '.'")).toBeDefined();
  expect(graph.findVertex(`S => a . 'a' '=>' 'x y' "'s" it`)).toBeDefined();
});

test("labels are unique, whatever the names and however rules were lowered", () => {
  const { vertices, flat } = graphOf(`
    %token t
    %left '+'
    <'.S'> -> S <'S.'> 't' t 'i'i 'i' 'a'* 'a'* !'b' | 'x' => one | 'x' => two
    S -> S '+' S | 'S#2'
    <'S.'> -> '.' | '.S'`);
  expect(new Set(labels(vertices)).size).toBe(vertices.length);
  expect(vertices.filter(({ kind }) => kind === "item")).toHaveLength(flat.itemCount);
});

test("walks depth first, over what can be reached", () => {
  expect(labels(graphOf("S -> A 'x' | 'y'\nA -> 'a'\nZ -> 'z'").depthFirst()).join(", ")).toBe(
    ".S, S => . A x, .A, A => . a, A => a ., A., S => A . x, S => A x ., S., S => . y, S => y .",
  );
});

test("walks a grammar 20,000 rules deep", () => {
  const rules = repeated(0, 20_000).map((_, n) => `A${n} -> A${n + 1}`);
  const graph = graphOf(`${rules.join("\n")}\nA20000 -> 'a'`);
  expect([...graph.depthFirst()]).toHaveLength(graph.vertices.length);
});
