/** The grammars and inputs that the oracle works on. They are plain data, and owe nothing to the library. */

export interface Rule {
  readonly lhs: string;
  /** Items as the notation writes them: `A`, `'a'`, or either after `&`, `!` or `~`. */
  readonly rhs: readonly string[];
  readonly weight?: number;
  /** The rules of one `||` share a left-hand side and a `choice`. */
  readonly choice?: number;
  /** Where rules of one choice derive the same node, only those of the lowest rank stay. */
  readonly rank?: number;
}

export interface Grammar {
  readonly start: string;
  readonly rules: readonly Rule[];
}

/** One reading of a token. It matches the terminal and the nonterminal that `symbol` names. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly text: string;
  readonly symbol: string;
  readonly weight?: number;
}

/** Words, or the edges of a lattice that runs from 0 to the highest `to`. */
export type Input = readonly string[] | readonly Edge[];

export const isPredicate = (item: string) => "&!~".includes(item[0]);
export const isTerminal = (item: string) => item[0] === "'";
export const operandOf = (item: string) => (isPredicate(item) ? item.slice(1) : item);
export const nameOf = (symbol: string) => (isTerminal(symbol) ? symbol.slice(1, -1) : symbol);
export const hasPredicates = ({ rules }: Grammar) => rules.some(({ rhs }) => rhs.some(isPredicate));

const symbolsOf = ({ rules }: Grammar) => [...new Set(rules.flatMap(({ lhs, rhs }) => [lhs, ...rhs.map(operandOf)]))];
export const nonterminalsOf = (grammar: Grammar) => symbolsOf(grammar).filter((symbol) => !isTerminal(symbol));
/** The terminals' names, sorted. */
export const terminalsOf = (grammar: Grammar) => symbolsOf(grammar).filter(isTerminal).map(nameOf).sort();

export function edgesOf(input: Input): Edge[] {
  return input.map((word, from) =>
    typeof word === "string" ? { from, to: from + 1, text: word, symbol: word } : word,
  );
}

/** The library's tokens for a lattice. */
export function tokensOf(edges: readonly Edge[]) {
  return edges.map(({ symbol, ...token }) => ({ ...token, category: symbol }));
}

/** Reads lines such as `S -> A 'b' [0.5] | !A || 'c'`, with spaces between all parts. The first gives the start. */
export function grammarOf(...lines: string[]): Grammar {
  const rules = lines.flatMap((line, choice) => {
    const [lhs, , ...parts] = line.trim().split(/\s+/);
    const rule = (rank: number) => ({ lhs, rhs: [], ...(parts.includes("||") && { choice, rank }) });
    const alternatives = [rule(0)];
    let rank = 0;
    for (const part of parts) {
      if (part === "|") alternatives.push(rule(rank));
      else if (part === "||") alternatives.push(rule(++rank));
      else if (part[0] === "[") alternatives.at(-1).weight = Number(part.slice(1, -1));
      else alternatives.at(-1).rhs.push(part);
    }
    return alternatives;
  });
  return { start: rules[0].lhs, rules };
}

/** The grammar in the library's notation, with its rules in order. A choice's rules must be adjacent, by rank. */
export function writeGrammar({ start, rules }: Grammar): string {
  const pieces = rules.map(({ lhs, rhs, weight = 1, choice, rank }, index) => {
    const previous = rules[index - 1];
    const continues = choice !== undefined && previous?.choice === choice && previous.lhs === lhs;
    const bar = rank === previous?.rank ? " |" : " ||";
    return [continues ? bar : `\n${lhs} ->`, ...rhs, ...(weight === 1 ? [] : [`[${weight}]`])].join(" ");
  });
  return `%start ${start}${pieces.join("")}\n`;
}
