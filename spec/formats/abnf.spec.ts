import { LimitError, Parser } from "earleywood";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkProperty } from "../support/property.js";
import { describeShared, readShared, readSharedJSON } from "../support/shared.js";
import { readerOf } from "./readers.js";

const { read, parse, counts, warnings, fault, checkMutations } = readerOf("abnf");

describe("ABNF", () => {
  it.each([
    ['a = *"x"', ["", "xxx", "y"], [1, 1, 0]],
    ['a = 2"x"', ["x", "xx", "xxx"], [0, 1, 0]],
    ['a = 2*"x"', ["x", "xx", "xxx"], [0, 1, 1]],
    ['a = *2"x"', ["", "xx", "xxx"], [1, 1, 0]],
    ['a = 1*2("x" "y") ["z"]', ["z", "xy", "xyxyz", "xyxyxy"], [0, 1, 1, 0]],
    ['a = 0"x" "" *"" [""] "y"', ["y", "xy"], [1, 0]],
    ['a = "x" ("" / "y") / ""', ["", "x", "xy"], [1, 1, 1]],
    ["a = %x41 %d66.67 %b1000100-1000101 %X2f", ["ABCD/", "ABCE/", "aBCD/", "ABCF/"], [1, 1, 0, 0]],
    ['a = "Ab" %s"Cd" %I"e"', ["aBCdE", "abcde"], [1, 0]],
    ['a = ";" "\\" ; a comment with " and = in it', [";\\"], [1]],
    ['a = "x"\nA =/ "y"\na =/ B\nb = "z"', ["x", "y", "z"], [1, 1, 1]],
    ["a = 2HEXDIG lwsp Alpha", ["fF \r\n\tq", "0g q", "00\r\nq"], [1, 0, 0]],
    ['a = 2DIGIT\ndigit = "0" / "1"', ["01", "12"], [1, 0]],
    ['a = ALPHA\nALPHA =/ "_"', ["_", "q"], [1, 1]],
    ["a = DIGIT\nDIGIT = <Defined in RFC 5234>", ["7"], [1]],
    ['<a> = <b> constructor\nb = "x"\nconstructor = "y"', ["xy"], [1]],
  ])("reads %j", (source, inputs, expected) => expect(counts(source, inputs)).toEqual(expected));

  it("counts every split, and needs no boundary after a word", () => {
    expect(counts('a = *"x" *("x" / "xx")', ["xx", "xxx"])).toEqual([4, 7]);
    expect(counts('a = "if" 1*ALPHA', ["iffy", "if y"])).toEqual([1, 0]);
  });

  it("works on code points", () => {
    expect(counts("a = 2%x80-10FFFF", ["😀", "😀é"])).toEqual([0, 1]);
    expect(counts("a = %x1F600 / %xD83D %x0-FFFFFFFF", ["😀", "\ud83dx"])).toEqual([1, 1]);
  });

  it("folds the case of ASCII letters only", () => {
    expect(counts('a = "ks"', ["KS", "\u212as", "k\u017f"])).toEqual([1, 0, 0]);
    expect(counts('a = "éa"', ["éA", "Éa"])).toEqual([1, 0]);
  });

  it("takes a start symbol in any case, and shows the spelling of the definition", () => {
    const source = 'top = PAIR\nPair = digit "x"';
    expect(String(parse(source, "1X", { start: "pair" }).tree())).toBe("(Pair (DIGIT 1) X)");
    expect(new Parser(read(source)).accepts("1x", { start: "PAIR" })).toBe(true);
    expect(counts(source, ["a"], { start: "alpha" })).toEqual([1]);
  });

  it("refuses a prose value only where the start symbol needs it", () => {
    const source = 'a = "x" 0<nothing>\nb = c\nc = <any host\n  name>';
    expect(warnings(source)).toEqual([expect.stringMatching(/^3: .*<any host name> matches nothing/)]);
    expect(counts(source, ["x"])).toEqual([1]);
    expect(fault(source, { start: "B" })).toMatch(/^3:5 .*prose value <any host name> cannot be parsed/);
    expect(fault("host = <host>")).toMatch(/^1:8 .*prose value/);
  });

  it("lets a rule that is only prose give way to its definition, before or after it", () => {
    const source = 'link = <link, see [A]>\nport = 1*DIGIT\nPort = <port, see [B]>\nlink = host ":" port\nhost = "h"';
    expect(counts(source, ["h:80", "h:"])).toEqual([1, 0]);
    expect(read(source).diagnostics).toEqual([]);
    expect(fault('a = <letters>\na =/ "x"')).toMatch(/^1:5 .*prose value/);
    expect(counts('a = <b>\na = "x"\nb = "y"', ["x", "y"])).toEqual([1, 1]);
  });

  it("reads text as it stands in an RFC, across a page break", () => {
    const lines = [
      '   date  = year "-"   ; first',
      "",
      "Author, et al.            Standards Track                   [Page 7]",
      "\f",
      "RFC 9999                  Dates and Times               January 2005",
      "",
      "           2DIGIT",
      "   year  =",
      "\t4DIGIT",
    ];
    expect(counts(lines.join("\r\n"), ["2005-01", "2005-"])).toEqual([1, 0]);
  });

  it("warns of a rule that is defined twice", () => {
    expect(read('a = "x"\nA = "y"').diagnostics).toMatchObject([{ kind: "duplicate", line: 2 }]);
  });

  it.each([
    ["; only a comment", /^1:17 .*no rules/],
    ['a = "x"\nstray words', /^2:7 .*Expected = or =\//],
    ['a = "x" /\nb = "y"', /^2:1 .*Before this rule/],
    ['a = ("x"\nb = "y"', /^1:5 .*no closing \)/],
    ['a = "x', /^1:5 .*no closing "/],
    ['a = "x" | "y"', /^1:9 .*with \//],
    ["a = 1#b", /^1:6 .*HTTP/],
    ['a = 3*2"x"', /^1:5 .*least count/],
    ["a = %x39-30", /^1:7 .*backwards/],
    ["a = %x110000", /^1:7 .*no code point/],
    ["a = %x30-39.41", /^1:12 .*not both/],
    ["a = %b12", /^1:7 .*base 2/],
  ])("refuses %j", (source, expected) => expect(fault(source)).toMatch(expected));

  it("has limits on counts and nesting", () => {
    expect(counts('a = 1*998"x"', ["x".repeat(998), "x".repeat(999)])).toEqual([1, 0]);
    expect(() => read('a = 1*99999999999"x"')).toThrow(LimitError);
    expect(() => read(`a = ${"(".repeat(100_000)}`)).toThrow(LimitError);
  });

  it("counts as many parses as there are ways to split the input", () => {
    const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
    const splits = (text, left, right) =>
      sum(Array.from({ length: text.length + 1 }, (_, at) => left(text.slice(0, at)) * right(text.slice(at))));
    const times = (item, count) => (text) => (count ? splits(text, item, times(item, count - 1)) : Number(text === ""));
    const { element } = fc.letrec((tie) => ({
      element: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom("a", "b", "ab").map((word) => [`"${word}"`, (text) => Number(text === word)]),
        fc
          .tuple(tie("element"), tie("element"))
          .map(([[a, left], [b, right]]) => [`(${a} ${b})`, (text) => splits(text, left, right)]),
        fc
          .tuple(tie("element"), tie("element"))
          .map(([[a, left], [b, right]]) => [`(${a} / ${b})`, (text) => left(text) + right(text)]),
        fc
          .tuple(tie("element"), fc.nat(1), fc.nat(1))
          .map(([[a, item], min, more]) => [
            `(${min}*${min + more + 1}${a})`,
            (text) => sum(Array.from({ length: more + 2 }, (_, extra) => times(item, min + extra)(text))),
          ]),
      ),
    }));
    const inputs = ["", "a", "b", "ab", "aa", "ba", "aab", "abab"];
    const property = fc.property(element, ([written, count]) => {
      fc.pre(read(`s = ${written}`).diagnostics.every(({ kind }) => kind !== "duplicate"));
      expect(counts(`s = ${written}`, inputs)).toEqual(inputs.map(count));
    });
    checkProperty(property, 100);
  });

  it("reads or refuses damaged text", () => {
    checkMutations(
      'list = item *("," [SP] item) ; note\nitem = 1*3%x30-39 / %s"Ab" / %d13.10 0<prose>\n  / name\nname =/ ""\n',
    );
  });
});

describeShared("data/abnf/expected.json", "the grammars of RFCs", () => {
  it("gives every verdict, also when converted", () => {
    const cases = readSharedJSON("data/abnf/expected.json");
    const verdicts = cases.map(
      ({ grammar, start, input }) => counts(readShared(`data/abnf/${grammar}`), [input], { start })[0] > 0,
    );
    expect(verdicts).toEqual(cases.map(({ accept }) => accept));
  });
});
