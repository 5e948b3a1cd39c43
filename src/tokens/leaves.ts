import { NONE, type SymbolId } from "../grammar/plain-grammar.js";
import type { Token } from "./token.js";

/** An index into `Leaves`. */
export type LeafId = number;

// A leaf's record. A token that was scanned from text has no object until one is asked for.
export const LEAF_SYMBOL = 0;
export const LEAF_FROM = 1;
export const LEAF_TO = 2;
/** An index into the tokens; for scanned text, the offset at which it starts. */
export const LEAF_TOKEN = 3;
/** For scanned text, the offset at which it ends; otherwise `NONE`. */
export const LEAF_END = 4;
export const LEAF_SIZE = 5;

/** The tokens of one input, each paired with a symbol that it matched. A token that matched two is two leaves. */
export class Leaves {
  constructor(
    private readonly records: Int32Array,
    /** The tokens that came as objects, also those that matched nothing. Each has its `from` and `to`. */
    readonly tokens: readonly Token[],
    /** The string that was parsed, if the input was one. */
    readonly source: string | undefined,
    private readonly names: readonly { readonly name: string; readonly kind: string }[],
  ) {}

  get count(): number {
    return this.records.length / LEAF_SIZE;
  }

  /** A terminal, or the nonterminal that the token's category names. */
  symbol(leaf: LeafId): SymbolId {
    return this.records[leaf * LEAF_SIZE + LEAF_SYMBOL];
  }

  from(leaf: LeafId): number {
    return this.records[leaf * LEAF_SIZE + LEAF_FROM];
  }

  to(leaf: LeafId): number {
    return this.records[leaf * LEAF_SIZE + LEAF_TO];
  }

  text(leaf: LeafId): string {
    const start = this.records[leaf * LEAF_SIZE + LEAF_TOKEN];
    const end = this.records[leaf * LEAF_SIZE + LEAF_END];
    return end === NONE ? this.tokens[start].text : (this.source as string).slice(start, end);
  }

  /** Where its text begins in `source`, if that is known. */
  offset(leaf: LeafId): number | undefined {
    const start = this.records[leaf * LEAF_SIZE + LEAF_TOKEN];
    return this.isScanned(leaf) ? start : this.tokens[start].offset;
  }

  weight(leaf: LeafId): number {
    return this.isScanned(leaf) ? 1 : (this.token(leaf).weight ?? 1);
  }

  token(leaf: LeafId): Token {
    const start = this.records[leaf * LEAF_SIZE + LEAF_TOKEN];
    if (!this.isScanned(leaf)) return this.tokens[start];
    const text = this.text(leaf);
    const from = this.from(leaf);
    const to = this.to(leaf);
    const { kind, name } = this.names[this.symbol(leaf)];
    return kind === "terminal" ? { text, from, to, offset: start, category: name } : { text, from, to, offset: start };
  }

  private isScanned(leaf: LeafId): boolean {
    return this.records[leaf * LEAF_SIZE + LEAF_END] !== NONE;
  }
}
