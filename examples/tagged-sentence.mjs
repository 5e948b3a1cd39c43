// Text that a tagger has been over already, as word/TAG and as CoNLL-U.
import { Parser, readCoNLLU, readGrammar, readTagged } from "earleywood";

const parser = new Parser(
  readGrammar(`
    S -> NP VP
    NP -> 'PRON' | 'DET'? 'NOUN'
    VP -> 'VERB' NP? | 'VERB' NP VP
  `),
);

// The tagger could not decide about two words, so both readings reach the forest.
const [tagged] = readTagged("I/PRON saw/VERB her/PRON|DET duck/NOUN|VERB");
for (const tree of parser.parse(tagged).forest().trees()) console.log(String(tree));

const [sentence] = readCoNLLU(`# text = Geese flew
1\tGeese\tgoose\tNOUN\tNNS\t_\t2\tnsubj\t_\t_
2\tflew\tfly\tVERB\tVBD\t_\t0\troot\t_\t_
`);
const tree = parser.parse(sentence).tree();
const lemmas = tree.leaves().map((leaf) => leaf.token.value);
console.log(`${tree} has the lemmas ${lemmas.join(", ")}`);
