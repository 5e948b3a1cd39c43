// compromise gives each word several tags. All become categories, and the grammar uses those that it knows.
// Needs: npm install compromise
import nlp from "compromise";
import { GrammarBuilder, Parser } from "earleywood";

const grammar = new GrammarBuilder()
  .terminals("Determiner", "Adjective", "Noun", "Verb", "Preposition")
  .rule("S", "NP VP")
  .rule("NP", "Determiner? Adjective* Noun | NP PP")
  .rule("VP", "Verb NP | VP PP")
  .rule("PP", "Preposition NP")
  .build();

const tokenizer = {
  tokenize: (text) =>
    nlp(text)
      .json({ offset: true })
      .flatMap(({ terms }) => terms)
      .map((term) => ({ text: term.text, category: term.tags, offset: term.offset.start })),
};

const parsing = new Parser(grammar, { tokenizer }).parse("Alice photographed the old bridge from a boat.");
for (const tree of parsing.forest().trees()) console.log(String(tree));
