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

it.each([
  ["a.y", "%%\ns: 'a' 'b';", ["a", "b"]],
  ["a.YY", "%%\ns: 'a' 'b';", ["a", "b"]],
  ["a.abnf", 's = "a" %x62\n', "Ab"],
  ["a.bnf", "s ::= 'a' [b]", "ab"],
  ["a.slif", "s ::= 'a' [b]", "ab"],
  ["a.txt", "s -> 'a' 'b'", "a b"],
])("knows the format of %s by its extension", (name, source, input) => {
  expect(new Parser(loadGrammar(file(name, source))).accepts(input)).toBe(true);
});

it("lets the format option overrule the extension", () => {
  expect(loadGrammar(file("ours.bnf", "S -> 'a'"), { format: "cfg" }).rules).toHaveLength(1);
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
