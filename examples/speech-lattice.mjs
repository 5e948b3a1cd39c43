// A speech recogniser offers overlapping guesses with weights. The grammar picks the likeliest that makes a sentence.
import { Parser, readGrammar } from "earleywood";

const grammar = readGrammar(`
  S -> V NP [1]
  NP -> N [0.6] | 'a' N [0.2] | 'a' 'nice' N [0.2]
  V -> 'recognise' [0.5] | 'wreck' [0.5]
  N -> 'speech' [0.4] | 'beach' [0.4] | 'peach' [0.2]
`);

// Positions are tenths of a second. No rule takes "an ice", which is just a dead end.
const lattice = [
  { text: "recognise", from: 0, to: 7, weight: 0.4 },
  { text: "wreck", from: 0, to: 3, weight: 0.6 },
  { text: "a", from: 3, to: 4, weight: 0.5 },
  { text: "an", from: 3, to: 5, weight: 0.5 },
  { text: "nice", from: 4, to: 8, weight: 0.9 },
  { text: "ice", from: 5, to: 8, weight: 0.9 },
  { text: "speech", from: 7, to: 12, weight: 0.5 },
  { text: "beach", from: 8, to: 12, weight: 0.7 },
  { text: "peach", from: 8, to: 12, weight: 0.3 },
];

const forest = new Parser(grammar).parse(lattice).forest();
const logTotal = forest.logTotal();
for (const { tree, logWeight } of forest.best(3)) {
  console.log(`${(100 * Math.exp(logWeight - logTotal)).toFixed(1).padStart(5)}%  ${tree.text}`);
}
