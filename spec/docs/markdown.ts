const FENCE = /^( *)(`{3,})(\S*).*\n([\s\S]*?)^\1\2$/gm;

/** The fenced blocks of a page. `output` is a text block that follows with only blank lines between. */
export function blocksOf(page) {
  const matches = [...page.matchAll(FENCE)];
  const bodyOf = ([, indent, , , body]) => body.replace(new RegExp(`^${indent}`, "gm"), "");
  return matches.map((match, index) => {
    const next = matches[index + 1];
    const isOutput = next?.[3] === "text" && page.slice(match.index + match[0].length, next.index).trim() === "";
    const line = page.slice(0, match.index).split("\n").length;
    return { language: match[3], body: bodyOf(match), line, output: isOutput ? bodyOf(next) : undefined };
  });
}

/** The commands of a console block, each with its arguments and its output. */
export function commandsOf(body) {
  const [before, ...parts] = body.split(/^\$ /m);
  if (before !== "") throw new Error("A console block begins with a command.");
  return parts.map((part) => {
    const [, command, output] = /^((?:.*\\\n)*.*)\n([\s\S]*)$/.exec(part);
    return { words: wordsOf(command.replaceAll("\\\n", "")), output };
  });
}

function wordsOf(command) {
  const words = command.match(/(?:'[^']*'|"(?:\\.|[^"\\])*"|[^\s'"])+/g);
  if (words.some((word) => /^[|<>&;]/.test(word))) throw new Error("A console block has no shell. Use an sh block.");
  const unquote = (_, single, double) => single ?? double.replace(/\\(["\\$`])/g, "$1");
  return words.map((word) => word.replace(/'([^']*)'|"((?:\\.|[^"\\])*)"/g, unquote));
}

/** Whether an output is the expected one, in which a line of just `…` stands for any lines. */
export function matchesOutput(actual, expected) {
  const literally = (line) => line.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const lines = expected.split(/(?<=\n)/).map((line) => (line === "…\n" ? "(?:.*\\n)*" : literally(line)));
  return new RegExp(`^${lines.join("")}$`).test(actual);
}

/** The targets of the links and pictures that do not leave the project. */
export function relativeLinksOf(page) {
  const prose = page.replace(FENCE, "").replace(/(`+).*?\1/g, "");
  const targets = Array.from(
    prose.matchAll(/\]\(([^)\s]+)[^)]*\)|\b(?:src|href)="([^"]+)"/g),
    (link) => link[1] ?? link[2],
  );
  return targets.filter((target) => !/^[a-z]+:/.test(target));
}

/** The anchors that GitHub gives a page's headings. */
export function anchorsOf(page) {
  return Array.from(page.replace(FENCE, "").matchAll(/^#+ +(.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}
