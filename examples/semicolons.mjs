// Inserts missing semicolons as JavaScript does: where nothing else can go on, at a line end, a } or the input's end.
import { Parser, readGrammar } from "earleywood";

const grammar = readGrammar(String.raw`
  %skip /\s+/
  Program   -> Statement*
  Statement -> Name '=' Sum ';' | '{' Statement* '}'
  Sum       -> (Name | /\d+/) ++ '+'
  Name = /[a-z]+/
`);

function scan({ text, offset, skipped, expected, matches }) {
  const mayEnd = skipped.includes("\n") || offset === text.length || text[offset] === "}";
  if (mayEnd && matches.length === 0 && expected.includes(";")) return [{ name: ";", text: "" }];
}

const parser = new Parser(grammar, { scan });
const given = process.argv.slice(2);

for (const text of given.length > 0 ? given : ["a = 1\n  + 2\nb = a; { c = b }\nd = 4", "a = 1 b = 2"]) {
  const parsing = parser.parse(text);
  // An inserted token has no text, but its leaf has the terminal's name.
  const tokens = parsing.success ? parsing.tree().leaves() : [];
  console.log(parsing.error?.message ?? tokens.map((leaf) => leaf.text || leaf.name).join(" "));
}
