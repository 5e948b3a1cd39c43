import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readGrammar } from "../../../src/formats/read-grammar.js";
import { Parser } from "../../../src/parser/parser.js";
import { Oracle } from "../../oracle/oracle.js";
import { checkProperty } from "../../support/property.js";

/** Each expression is its notation, and a function that adds its plain expansion and gives the symbol for it. */
const { expression } = fc.letrec((tie) => {
  const inner = tie("expression");
  const helper = (text, rowsOf) => ({ text, expand: (define) => define(() => rowsOf(define)) });
  const times = (symbol, count) => new Array(count).fill(symbol);
  const repeat = ([item, min, more]) =>
    helper(`(${item.text}){${min},${more === null ? "" : min + more}}`, (define) => {
      const one = item.expand(define);
      if (more === null) return [[...times(one, min), define((rest) => [[], [one, rest]])]];
      return Array.from({ length: more + 1 }, (_, extra) => times(one, min + extra));
    });
  const separated = ([item, separator, mayBeEmpty]) =>
    helper(`(${item.text}) ${mayBeEmpty ? "**" : "++"} (${separator.text})`, (define) => {
      const [one, between] = [item.expand(define), separator.expand(define)];
      return [[define((rest) => [[one], [one, between, rest]])], ...(mayBeEmpty ? [[]] : [])];
    });
  const group = (rows) =>
    helper(`(${rows.map((row) => row.map(({ text }) => text).join(" ")).join(" | ")})`, (define) =>
      rows.map((row) => row.map((item) => item.expand(define))),
    );
  const leaf = (text) => ({ text, expand: () => text });
  const rows = fc.array(fc.array(inner, { maxLength: 2 }), { minLength: 1, maxLength: 2 });
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("'a'", "'b'", "A").map(leaf),
      inner.map((item) => helper(`(${item.text})?`, (define) => [[], [item.expand(define)]])),
      fc.tuple(inner, fc.nat(2), fc.option(fc.nat(2), { freq: 2 })).map(repeat),
      fc.tuple(inner, inner, fc.boolean()).map(separated),
      rows.map(group),
    ),
  };
});

function expansionOf({ expand }) {
  const rules = [["'a'"], ["'a'", "'b'"]].map((rhs) => ({ lhs: "A", rhs }));
  let helpers = 0;
  const define = (rowsOf) => {
    const lhs = `H${helpers++}`;
    for (const rhs of rowsOf(lhs)) rules.push({ lhs, rhs });
    return lhs;
  };
  rules.push({ lhs: "S", rhs: [expand(define)] });
  return { start: "S", rules };
}

const parse = (grammar, input) => new Parser(readGrammar(grammar)).parse(input);

describe("repetitions and groups", () => {
  it("have as many parses as their plain expansion", () => {
    const inputs = fc.array(fc.array(fc.constantFrom("a", "b"), { maxLength: 5 }), { minLength: 4, maxLength: 4 });
    const property = fc.property(expression, inputs, (item, sentences) => {
      const grammar = readGrammar(`S -> ${item.text}\nA -> 'a' | 'a' 'b'`);
      fc.pre(grammar.diagnostics.every(({ kind }) => kind !== "duplicate"));
      const parser = new Parser(grammar);
      for (const words of sentences) {
        const parsing = parser.parse(words);
        expect(parsing.success ? parsing.forest().count() : 0n).toBe(new Oracle(expansionOf(item), words).count());
      }
    });
    checkProperty(property, 500);
  });

  it.each([
    ["'a'? 'b'?", "b", [null, "b"]],
    ["'a'* 'b'+", "b b", [[], ["b", "b"]]],
    ["'a'{1,4} 'b'{2} 'c'{2,}", "a a a b b c c c", [[..."aaa"], [..."bb"], [..."ccc"]]],
    ["'a'{0,2} 'b'{0} 'c'{1,2}", "c c", [[], [], ["c", "c"]]],
    ["('a' | 'b' 'c')+", "a b c", ["a", ["b", "c"]]],
    ["(_:'-' 'a' | !'x' 'b')*", "- a b", ["a", "b"]],
    ["('a' 'b') ** (',' !'x' ',')", "a b , , a b", [[..."ab"], [..."ab"]]],
    ["('a'+) ++ ';'", "a a ; a", [["a", "a"], ["a"]]],
    ["'a' ** ',' () _:('b' 'c')", "b c", [[], []]],
    ["~'c' 'c' ~'d' _:'d'", "a b c d", ["a b", "c", ""]],
  ])("%s gives %j its value", (items, input, value) => {
    expect(parse(`S -> ${items}`, input.split(" ")).evaluate({})).toEqual(value);
  });

  it("show no helpers in a tree", () => {
    expect(String(parse("S -> (A 'b'?) ++ ','\nA -> 'a'{0,2}", "a a b ,").tree())).toBe("(S (A a a) b , (A))");
  });

  it("end on a repeat of something empty", () => {
    const forest = parse("S -> ('a'?)*", "a a").forest();
    expect([forest.count(), String(forest.tree())]).toEqual([Number.POSITIVE_INFINITY, "(S a a)"]);
  });
});

describe("preference", () => {
  it.each([
    ["S -> A | B || C", 2n],
    ["S -> (C || A | B)", 1n],
    ["S -> (A || B) | C", 2n],
    ["S -> A || B\nS -> C", 2n],
    ["S -> ('x' || 'x' 'y' || B || C)+", 1n],
  ])("in %j leaves %i", (rules, count) => {
    expect(parse(`${rules}\nA -> 'a'\nB -> 'a'\nC -> 'a'`, "a").forest().count()).toBe(count);
  });
});

describe("lowering", () => {
  it("keeps what is inherited as a node of the same name", () => {
    const grammar = "A -> 'a' | '(' A ')'\n%replace A -> '-' %inherited";
    expect(String(parse(grammar, "- ( - a )").tree())).toBe("(A - (A \\( (A - (A a)) \\)))");
    expect(parse(grammar, "a").success).toBe(false);
  });

  it("gives each operator of a group its own precedence", () => {
    const forest = parse("%left '+'\n%left Times\nE -> E op:('+' | Times) E | 'n'", "n + n Times n + n").forest();
    expect([...forest.trees()].map(String)).toEqual(["(E (E (E n) + (E (E n) Times (E n))) + (E n))"]);
  });
});
