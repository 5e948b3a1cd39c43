import type { Alternative, TerminalForm } from "../../grammar/definition.js";
import type { Atom, Expression } from "../../grammar/expression.js";
import { patternFor } from "../pattern-escapes.js";

/** A lexeme with more symbols than this below it is left to its rules, which also ends any recursion. */
const MOST_STEPS = 64;

interface Piece {
  readonly atom: Exclude<Atom, { type: "symbol" | "any" }>;
  readonly quantifier: "" | "*" | "+";
}

/**
 * A lexeme as one literal or pattern, which is matched many times faster than rules are. A pattern gives its first
 * match and a lexeme its longest, so this takes only those for which the two are the same: a row of literals and
 * classes of which at most one is repeated.
 */
export function simpleLexeme(
  name: string,
  rules: ReadonlyMap<string, readonly Alternative[]>,
): TerminalForm | undefined {
  const pieces = piecesOf(name, rules);
  if (pieces === undefined || pieces.every(({ quantifier }) => quantifier === "*")) return undefined;
  if (pieces.filter(({ quantifier }) => quantifier !== "").length > 1) return undefined;
  if (pieces.length === 1 && pieces[0].quantifier === "") return pieces[0].atom;
  const flags = pieces.map(({ atom }) => (atom.type === "pattern" ? atom.pattern.flags : atom.ignoreCase ? "iu" : "u"));
  if (new Set(flags.map((own) => own.includes("i"))).size > 1) return undefined;
  const source = pieces.map(writePiece).join("");
  return { type: "pattern", pattern: new RegExp(source, flags.find((own) => own.includes("v")) ?? flags[0]) };
}

function writePiece({ atom, quantifier }: Piece): string {
  if (atom.type === "pattern") return atom.pattern.source + quantifier;
  return quantifier === "" ? patternFor(atom.text) : `(?:${patternFor(atom.text)})${quantifier}`;
}

function piecesOf(name: string, rules: ReadonlyMap<string, readonly Alternative[]>): Piece[] | undefined {
  const pieces: Piece[] = [];
  const pending: [Expression, Piece["quantifier"]][] = [[{ type: "symbol", name }, ""]];
  for (let step = 0; step < MOST_STEPS; step++) {
    const next = pending.pop();
    if (next === undefined) return pieces;
    const [expression, quantifier] = next;
    if (expression.type === "literal" || expression.type === "pattern") pieces.push({ atom: expression, quantifier });
    else if (expression.type === "repeat" && quantifier === "") {
      pending.push([expression.item, expression.min ? "+" : "*"]);
    } else {
      const alternatives = expression.type === "symbol" ? rules.get(expression.name) : undefined;
      if (alternatives?.length !== 1) return undefined;
      const [{ items }] = alternatives;
      if (quantifier !== "" && items.length !== 1) return undefined;
      for (const item of items.toReversed()) pending.push([item, quantifier]);
    }
  }
  return undefined;
}
