// Next-word completion, as for a command palette: node examples/completion.mjs "turn on the k"
import { Parser, readGrammar } from "earleywood";

const parser = new Parser(
  readGrammar(`
    Command -> 'turn' ('on' | 'off') Device | 'dim' Lights 'to' Level | Command 'and' Command
    Device  -> Lights | 'the' ('kettle' | 'radio')
    Lights  -> 'the' ('kitchen' | 'hall')? 'lights'
    Level   -> 'half' | 'a' 'quarter'
  `),
);

/** What may follow a line whose last word may be unfinished, each with the shortest way to end the command. */
function complete(line) {
  const words = line.trimStart().split(/\s+/);
  const begun = words.pop();
  const recognizer = parser.recognizer();
  for (const word of words) if (!recognizer.feed(word)) return [`"${word}" cannot stand there`];
  const mark = recognizer.mark();
  const candidates = recognizer.expected().filter((word) => word.startsWith(begun));
  return candidates.map((word) => {
    recognizer.feed(word);
    const ending = recognizer.shortestEnding();
    recognizer.rewind(mark);
    return ending.length === 0 ? word : `${word} (${ending.join(" ")})`;
  });
}

const given = process.argv.slice(2);
for (const line of given.length > 0 ? given : ["", "turn on the k", "dim the lights to ", "dim the kettle "]) {
  console.log(`${line}…\n  ${complete(line).join("\n  ")}`);
}
