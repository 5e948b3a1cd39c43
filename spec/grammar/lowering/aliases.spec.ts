import { readGrammar } from "earleywood";
import { describe, expect, it } from "vitest";
import { parserOf } from "../../support/parsers.js";

describe("%alias", () => {
  const source = "%alias E Term\nE -> E '+' Term | 'n'\nTerm -> 'n'\n";

  it("shows a nonterminal under another's name, in trees and to actions", () => {
    const parsing = parserOf(source).parse("n + n");
    expect(String(parsing.tree())).toBe("(E (E n) + (E n))");
    expect(parsing.evaluate({ E: (values) => `[${values.join("")}]` })).toBe("[[n]+[n]]");
  });

  it("is written back", () => expect(String(readGrammar(source))).toContain("%alias E Term\n"));

  it("needs rules for each name", () => {
    expect(() => readGrammar("%alias E Trem\nE -> Term\nTerm -> 'n'")).toThrow(/Line 1.*Trem.*Term/);
  });
});
