import fc from "fast-check";
import { expect, it } from "vitest";
import { GrammarFlowGraph } from "../../../src/flow-graph/grammar-flow-graph.js";
import { readGrammar } from "../../../src/formats/read-grammar.js";
import { proseOf, textsOf } from "../../draw/pictures.js";
import { grammars } from "../../oracle/arbitraries.js";
import { writeGrammar } from "../../oracle/grammar.js";
import { checkProperty } from "../../support/property.js";

const graphOf = (source) => new GrammarFlowGraph(readGrammar(source));
const NESTED = graphOf("S -> A\nA -> 'a' A 'c' | 'b'");

it("draws every vertex once, and exports every edge", () => {
  const property = fc.property(grammars({ predicates: true }), (grammar) => {
    const graph = graphOf(writeGrammar(grammar));
    const svg = graph.toSVG({ maxNodes: Infinity });
    const labels = graph.vertices.map(({ label }) => label);
    expect(svg).not.toMatch(/NaN|undefined/);
    expect(
      textsOf(svg)
        .filter((text) => labels.includes(text))
        .sort(),
    ).toEqual(labels.sort());
    const exported = graph.toGraphology().mapEdges((_edge, { kind }, source, target) => `${kind} ${source} ${target}`);
    expect(exported.sort()).toEqual(
      graph.edges.map(({ kind, from, to }) => `${kind} vertex:${from} vertex:${to}`).sort(),
    );
  });
  checkProperty(property, 25);
});

it("has a key to the kinds of edges that it has", () => {
  expect(textsOf(NESTED.toSVG())).toEqual(expect.arrayContaining(["entry, exit", "call", "return", "scan"]));
  expect(textsOf(NESTED.toSVG())).not.toContain("guard");
});

it("draws only what its focus calls", () => {
  expect(textsOf(NESTED.toSVG({ focus: "A" })).filter((text) => text.startsWith("."))).toEqual([".A"]);
  expect(() => graphOf("Start -> 'a'").toSVG({ focus: "Strat" })).toThrow(/no nonterminal "Strat".*Start/);
});

it.each([
  ["a long chain", `${Array.from({ length: 5000 }, (_, n) => `A${n} -> A${n + 1}`).join("\n")}\nA5000 -> 'a'`],
  ["many rules", `S -> ${Array.from({ length: 5000 }, (_, n) => `'w${n}'`).join(" | ")}`],
  ["a long rule", `S -> ${"'a' ".repeat(500)}`],
])("is a bounded summary of %s", (_, source) => {
  const svg = graphOf(source).toSVG();
  expect(svg.length).toBeLessThan(60_000);
  expect(proseOf(svg)).toMatch(/Left out: [\d,]+ of [\d,]+ vertices/);
});
