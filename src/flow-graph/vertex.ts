/**
 * - `entry`: from `.A` to `A => . β`. `exit`: from `A => β .` to `A.`.
 * - `call`: from `A => α . B γ` to `.B`. `return`: from `B.` to `A => α B . γ`.
 * - `scan`: from `A => α . t γ` to `A => α t . γ`. `guard`: the same over a predicate, which takes no input.
 */
export type EdgeKind = "entry" | "exit" | "call" | "return" | "scan" | "guard";

/** A step that a parse can take in a flow graph. */
export interface Edge {
  readonly kind: EdgeKind;
  readonly from: Vertex;
  readonly to: Vertex;
  /** The terminal of a scan edge, or the predicate of a guard edge. */
  readonly symbol: string | undefined;
}

/** A place in a grammar: before a nonterminal (`.A`), after it (`A.`), or at a dot in one of its rules. */
export class Vertex {
  readonly kind: "start" | "end" | "item";
  /** Unique in its graph: `.A`, `A.` or `A => a . A c`. */
  readonly label: string;
  /** The nonterminal that it belongs to. */
  readonly nonterminal: string;
  /** The edges that leave it. */
  declare readonly edges: readonly Edge[];

  /** @internal */
  constructor(kind: Vertex["kind"], label: string, nonterminal: string, edges: readonly Edge[]) {
    this.kind = kind;
    this.label = label;
    this.nonterminal = nonterminal;
    // Not enumerable, so that printing or comparing a vertex does not run through the whole graph.
    Object.defineProperty(this, "edges", { value: edges });
  }

  toString(): string {
    return this.label;
  }
}
