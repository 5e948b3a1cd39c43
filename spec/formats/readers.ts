import { EarleywoodError, type Grammar, GrammarError, Parser, readGrammar } from "earleywood";
import fc from "fast-check";
import { expect } from "vitest";
import { countOf } from "../support/parsers.js";
import { checkProperty } from "../support/property.js";

/** What the tests of each format ask of its reader. */
export function readerOf(format) {
  const read = (source, options = {}) => readGrammar(source, { format, ...options });
  return {
    read,
    parse: (source, input, options = {}) => new Parser(read(source, options)).parse(input),

    /** The number of parses of each input, which must be the same once the grammar is converted. */
    counts(source, inputs, options = {}) {
      const grammar = read(source, options);
      const [own, converted] = [grammar, readGrammar(String(grammar))]
        .map((one) => new Parser(one))
        .map((parser) => inputs.map((input) => Number(countOf(parser.parse(input)))));
      expect(converted).toEqual(own);
      return own;
    },

    warnings: (source, options = {}) =>
      read(source, options)
        .diagnostics.filter(({ kind }) => kind === "unsupported")
        .map(({ line, message }) => `${line}: ${message}`),

    /** The place and the message of the error. */
    fault(source, options = {}) {
      try {
        read(source, options);
      } catch (error) {
        expect(error).toBeInstanceOf(GrammarError);
        return `${error.line}:${error.column} ${error.message}`;
      }
      return "no fault";
    },

    /** Damaged copies of a sample are refused in a few lines, or load and convert. */
    checkMutations(sample) {
      const pieces = fc.oneof(
        fc.constantFrom(...sample.match(/\w+|[^\w\s]+|\n/g), ...sample),
        fc.string({ unit: "binary", maxLength: 1 }),
      );
      const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), pieces), { minLength: 1, maxLength: 3, size: "max" });
      const outcomes = new Set();
      const property = fc.property(fc.noBias(edits), (changes) => {
        const damaged = changes.reduce((text, [at, removed, added]) => {
          const offset = at % text.length;
          return text.slice(0, offset) + added + text.slice(offset + removed);
        }, sample);
        let grammar: Grammar;
        try {
          grammar = read(damaged);
        } catch (error) {
          if (!(error instanceof EarleywoodError)) throw error;
          expect(error.message.length).toBeLessThan(600);
        }
        outcomes.add(grammar === undefined);
        if (grammar === undefined) return;
        for (const { message } of grammar.diagnostics) expect(message.length).toBeLessThan(600);
        expect(String(readGrammar(String(grammar)))).toBe(String(grammar));
      });
      checkProperty(property, 300);
      expect(outcomes.size).toBe(2);
    },
  };
}
