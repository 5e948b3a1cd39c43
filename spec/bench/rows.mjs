// The benchmark's rows. Each yields lines of [work, our figure, what it is set against, that figure, unit].
import assert from "node:assert/strict";
import {
  atis,
  atisCorpus,
  bisonGrammar,
  fiveWords,
  json,
  largeGrammar,
  Missing,
  overLetters,
  shared,
} from "./inputs.mjs";
import { command, middle, ours, peer } from "./measure.mjs";

const firstResult = ({ load_ms, forest_ms }) => (load_ms instanceof Missing ? load_ms : load_ms + forest_ms);
const treebank = (file) => shared(`data/treebank/${file}`);
const LEO = "S -> A 'a' 'a'\nA -> 'a' A |";

export const ROWS = {
  *atis() {
    const marpa = middle(
      3,
      ({ load_ms }) => load_ms,
      () => peer("marpa", ...atis()),
    );
    const mine = middle(
      3,
      ({ forest_ms }) => forest_ms,
      () => ours("forests", ...atis(), 31),
    );
    const cold = middle(
      7,
      ({ load_ms }) => load_ms,
      () => ours("once", ...atis()),
    );
    yield ["ATIS, 98 sentences to forests", mine.forest_ms, "Marpa::R2", marpa.forest_ms, "ms"];
    yield ["loading ATIS, cold", cold.load_ms, "Marpa::R2", marpa.load_ms, "ms"];
  },

  *"atis-record"() {
    const { forest_ms } = ours("forests", ...atis(), 31);
    yield [
      "ATIS, 98 sentences to forests",
      forest_ms,
      "nearley",
      peer("nearley", ...atis(), "--runs", 1).forest_ms,
      "ms",
    ];
    yield ["ATIS, 98 sentences to forests", forest_ms, "NLTK", peer("nltk", ...atis()).forest_ms, "ms"];
  },

  *cold() {
    const mine = middle(
      7,
      ({ cpu_ms }) => cpu_ms,
      () => command(["test", ...atis()]),
    );
    const marpa = middle(
      3,
      ({ cpu_ms }) => cpu_ms,
      () => peer("marpa", ...atis(), "--runs", 1),
    );
    yield ["ATIS as one cold command, with counts", mine.cpu_ms, "Marpa::R2", marpa.cpu_ms, "ms"];
  },

  *large() {
    const files = largeGrammar(5_000);
    const mine = middle(5, firstResult, () => ours("once", ...files));
    const marpa = peer("marpa", ...files, "--runs", 1);
    yield ["30,000 rules loaded, and a first sentence", firstResult(mine), "Marpa::R2", firstResult(marpa), "ms"];
    yield ["its peak memory", mine.peak_mb, "Marpa::R2", marpa.peak_mb, "MB"];
  },

  *ambiguous() {
    const files = overLetters("S -> S S | 'a'", 400);
    const marpa = peer("marpa", ...files);
    yield [
      "`S -> S S \\| 'a'`, 400 tokens",
      ours("forests", ...files, 5).forest_ms,
      "Marpa::R2",
      marpa.forest_ms,
      "ms",
    ];
    yield [
      "its peak memory",
      ours("once", ...files).peak_mb,
      "Marpa::R2",
      peer("marpa", ...files, "--runs", 1).peak_mb,
      "MB",
    ];
  },

  *recursion() {
    for (const [side, grammar] of Object.entries({ left: "S -> S 'a' | 'a'", right: "S -> 'a' S | 'a'" })) {
      const files = overLetters(grammar, 100_000);
      const { forest_ms } = ours("forests", ...files);
      yield [`${side} recursion, 100,000 tokens`, forest_ms, "Marpa::R2", peer("marpa", ...files).forest_ms, "ms"];
      yield [
        `${side} recursion, 100,000 tokens`,
        forest_ms,
        "1,000,000 tokens",
        ours("forests", ...overLetters(grammar, 1_000_000)).forest_ms,
        "ms",
      ];
    }
  },

  *viterbi() {
    const files = [treebank("tags.pcfg"), treebank("viterbi.json")];
    yield [
      "best parses of 14 treebank sentences",
      ours("viterbi", ...files).best_ms,
      "NLTK",
      peer("viterbi", ...files).best_ms,
      "ms",
    ];
  },

  *treebank() {
    const { best_ms, peak_mb, sentences } = ours("treebank", treebank("tags.pcfg"), treebank("sentences.txt"));
    yield [`best parses of all ${sentences} treebank sentences`, best_ms, "", undefined, "ms"];
    yield ["its peak memory", peak_mb, "", undefined, "MB"];
  },

  *json() {
    const file = json(1_000_000);
    const byValue = ({ value_ms }) => value_ms;
    const { value_ms } = middle(3, byValue, () => ours("json", file));
    for (const name of ["nearley", "Peggy", "Chevrotain"]) {
      yield [
        "1 MB of JSON to a value",
        value_ms,
        name,
        middle(3, byValue, () => peer("json", name.toLowerCase(), file)).value_ms,
        "ms",
      ];
    }
    const large = ours("json", json(10_000_000), 5);
    yield ["1 MB of JSON to a value", value_ms, "10 MB", large.value_ms, "ms"];
    yield ["peak memory for 10 MB", large.peak_mb, "", undefined, "MB"];
  },

  *short() {
    const files = fiveWords(100_000);
    const nearley = peer("nearley", ...files, "--runs", 5).forest_ms;
    yield ["100,000 parses of five words", ours("parsings", ...files).parse_ms, "nearley", nearley, "ms"];
    yield ["the same to forests", ours("forests", ...files, 5).forest_ms, "nearley", nearley, "ms"];
  },

  *analyses() {
    const { parse_ms, times } = ours("analyses");
    for (const [name, ms] of times) yield [`parsing 100 tokens of \`S -> S S\``, parse_ms, name, ms, "ms"];
  },

  *operators() {
    const [small, large] = [10_000, 100_000].map((operators) => ours("expression", operators));
    yield ["10,000 operators to a value", small.value_ms, "100,000", large.value_ms, "ms"];
    yield ["10,000 operators", small.entries, "100,000", large.entries, "entries"];
  },

  *bison() {
    const [levels, plain] = [true, false].map((withLevels) =>
      middle(
        7,
        ({ load_ms }) => load_ms,
        () => ours("loadBison", bisonGrammar(withLevels)),
      ),
    );
    yield [
      `loading ${plain.rules} Bison rules, cold`,
      plain.load_ms,
      "with 25 precedence levels",
      levels.load_ms,
      "ms",
    ];
  },

  *shortcuts() {
    const all = ours("forests", ...atis(), 31).forest_ms;
    for (const name of ["implicitPredictions", "sharedPrefixes", "lookahead", "leo"]) {
      yield ["ATIS, all shortcuts", all, `without \`${name}\``, ours("forests", ...atis(), 31, name).forest_ms, "ms"];
    }
    const [chains, plain] = ["", "leo"].map((off) => ours("forests", ...overLetters(LEO, 2_000), 11, off).forest_ms);
    yield ["right recursion that lookahead cannot hide, 2,000 tokens", chains, "without `leo`", plain, "ms"];
  },

  *corpus() {
    const [small, large] = [100_000, 1_000_000].map((lines) => {
      const result = command(["parse", atis()[0], "--json", "--trees", 1, "--input", atisCorpus(lines)], {
        quiet: true,
        statuses: [1],
      });
      assert.match(result.stderr.replaceAll(",", ""), new RegExp(`\\b${lines}\\b`));
      return result;
    });
    yield ["`parse --json` on 100,000 ATIS sentences", small.cpu_ms, "1,000,000", large.cpu_ms, "ms"];
    yield ["its peak memory", small.peak_mb, "1,000,000", large.peak_mb, "MB"];
  },

  *jobs() {
    const parse = [
      "parse",
      treebank("tags.pcfg"),
      "--json",
      "--best",
      1,
      "--input",
      treebank("sentences.txt"),
      "--jobs",
    ];
    const [one, two] = [1, 2].map((jobs) => command([...parse, jobs], { quiet: true }));
    yield ["treebank sentences with `--jobs 2`, elapsed", two.elapsed_ms, "`--jobs 1`", one.elapsed_ms, "ms"];
  },
};
