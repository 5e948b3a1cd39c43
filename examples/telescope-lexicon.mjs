// A lexicon gives each word all its categories, and the grammar decides between them.
import { readFileSync } from "node:fs";
import { GrammarBuilder, Parser, readLexicon } from "earleywood";

const grammar = new GrammarBuilder()
  .terminals("Name", "Verb", "Det", "Adj", "Noun", "Prep")
  .rule("S", "NP VP")
  .rule("NP", "Name | Adj Name | Det Adj* Noun | NP PP")
  .rule("VP", "Verb NP | VP PP")
  .rule("PP", "Prep NP")
  .build();
const tokenizer = readLexicon(readFileSync(new URL("telescope-lexicon.tsv", import.meta.url)));
const parser = new Parser(grammar, { tokenizer });

// "saw" is a noun and two verbs, and "New York" is one word or two.
for (const sentence of ["John saw Mary with a telescope", "Mary saw New York"]) {
  const forest = parser.parse(sentence).forest();
  console.log(`${sentence}: ${forest.count()} parses`);
  for (const { tree, logWeight } of forest.best(4)) {
    console.log(`  ${Math.exp(logWeight).toFixed(2)} to ${tree.find("Verb").token.value}: ${tree}`);
  }
}

console.log(parser.parse("John saw a telscope").error.message);
