import { pathToFileURL } from "node:url";
import { GrammarError, Parser, UsageError } from "earleywood";
import { FileError, loadGrammar } from "earleywood/node";
import { expect, it } from "vitest";
import { scratchFolder } from "./scratch.js";

const { folder, file } = scratchFolder();

it("follows includes relative to each including file", () => {
  file("parts/words.cfg", "B -> 'b'");
  file("parts/phrases.cfg", "%include 'words.cfg'\nA -> 'a' B");
  const grammar = loadGrammar(pathToFileURL(file("main.cfg", "S -> A A\n%include 'parts/phrases.cfg'")));
  expect(String(new Parser(grammar).parse("a b a b").tree())).toBe("(S (A a (B b)) (A a (B b)))");
});

it("names the included file and the line of a fault", () => {
  file("faulty.cfg", "\nB -> 'b");
  const load = () => loadGrammar(file("outer.cfg", "S -> B\n%include 'faulty.cfg'"));
  expect(load).toThrow(GrammarError);
  expect(load).toThrow(/faulty\.cfg:2:/);
  expect(() => loadGrammar(file("lacking.cfg", "%include 'gone.cfg'"))).toThrow(/gone\.cfg\. There is no such file/);
});

it("takes another start symbol", () => {
  expect(loadGrammar(file("two.cfg", "S -> T\nT -> 'a'"), { start: "T" }).start.name).toBe("T");
});

it("says why a file cannot be read", () => {
  file("english.cfg", "S -> 'a'");
  expect(() => loadGrammar(file("engilsh.cfg"))).toThrow("There is no such file. Did you mean english.cfg?");
  expect(() => loadGrammar(folder)).toThrow(FileError);
  expect(() => loadGrammar(3)).toThrow(UsageError);
  expect(() => loadGrammar(file("english.cfg"), { fromat: "cfg" })).toThrow("Did you mean format?");
});
