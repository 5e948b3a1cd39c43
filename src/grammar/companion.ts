/** The code that a grammar from another tool brings with it. A parser's own tokenizer and actions go before it. */
export interface Companion {
  /** The words and tokens of an input, or nothing where the parser's usual reading of it serves. */
  tokenize(input: string | readonly unknown[]): unknown[] | undefined;
  /** The value of a leaf that has no action. */
  leafValue(token: { readonly text: string }): unknown;
  /** The value of a node that has no action, from its rule's place in `Grammar.rules` and its first position. */
  ruleValue(index: number, values: unknown[], from: number): unknown;
}
