import { Definition } from "./definition.js";
import { undefinedSymbols } from "./diagnose.js";
import { Grammar } from "./grammar.js";
import { GrammarError } from "./grammar-error.js";
import { readAlternatives } from "./notation/read-notation.js";

/** Makes a grammar in code. */
export class GrammarBuilder {
  private readonly definition = new Definition();

  terminals(...names: string[]): this {
    for (const name of names) this.definition.declareTerminal(name, { type: "token" });
    return this;
  }

  rule(name: string, alternatives: string): this {
    this.definition.addRule(name, readAlternatives(alternatives, name));
    return this;
  }

  start(name: string): this {
    this.definition.setStart(name);
    return this;
  }

  build(): Grammar {
    const snapshot = new Definition();
    snapshot.merge(this.definition);
    const grammar = new Grammar(snapshot);
    const [missing] = undefinedSymbols(grammar.lowered);
    if (missing !== undefined) throw new GrammarError(missing.message, missing);
    return grammar;
  }
}
