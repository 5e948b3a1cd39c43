// A tagger fills the gaps of a grammar that lists only a few words: a category may name a nonterminal.
// Needs: npm install wink-nlp wink-eng-lite-web-model
import { Parser, readGrammar } from "earleywood";
import model from "wink-eng-lite-web-model";
import winkNLP from "wink-nlp";

const grammar = readGrammar(`
  S -> NP VP
  NP -> Det N | Det Adj N | NP PP | 'I'
  VP -> V NP | VP PP
  PP -> P NP
  Det -> 'a' | 'the'
  Adj -> 'small'
  N -> 'dog'
  V -> 'saw'
  P -> 'with'
`);
const nonterminalOf = { DET: "Det", ADJ: "Adj", NOUN: "N", VERB: "V", ADP: "P" };

const nlp = winkNLP(model);
const tokenizer = {
  tokenize(text) {
    const tokens = nlp.readDoc(text).tokens();
    const tags = tokens.out(nlp.its.pos);
    return tokens.out().map((word, at) => ({ text: word, category: nonterminalOf[tags[at]] }));
  },
};

const parsing = new Parser(grammar, { tokenizer }).parse("The astronomer watched a distant comet with the telescope");
for (const tree of parsing.forest().trees()) console.log(String(tree));
