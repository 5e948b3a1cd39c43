import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { SUBCOMMANDS } from "../../src/cli/subcommands.js";
import { scratchFolder } from "../node/scratch.js";
import { earleywood, TELESCOPE } from "./earleywood.js";

const { folder, file } = scratchFolder();

it("prints its version", async () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(await earleywood(["--version"])).toMatchObject({ status: 0, stdout: `${version}\n` });
});

it.each(SUBCOMMANDS.map(([name]) => name))("has help for %s", async (name) => {
  expect((await earleywood(["--help"])).stdout).toContain(`\n  ${name} `);
  const help = await earleywood([name, "--help"]);
  expect(help).toMatchObject({ status: 0, stdout: expect.stringContaining("--json") });
  expect(await earleywood(["help", name])).toEqual(help);
});

it.each([
  [[], "Usage: earleywood"],
  [["prase"], "Did you mean parse?"],
  [["parse"], "missing required argument 'grammar'"],
  [["parse", TELESCOPE, "--jsno"], "Did you mean --json?"],
  [["parse", TELESCOPE, "-x + 1"], "put -- before it"],
  [["parse", TELESCOPE, "John", "saw"], "in quotes"],
  [["parse", TELESCOPE, "John", "--input", TELESCOPE], "not both"],
  [["parse", TELESCOPE, "--trees", "-1"], "whole number"],
  [["parse", TELESCOPE, "--jobs", "9999"], "from 1 to"],
  [["parse", TELESCOPE, "--time-limit", "5"], "with its unit"],
  [["parse", TELESCOPE, "--start", "VPP"], "Did you mean VP?"],
  [["parse", TELESCOPE, "--guess-unknown"], "earleywood induce --rare-words"],
  [["parse", "examples/telescop.cfg"], "Did you mean telescope.cfg?"],
  [["parse", TELESCOPE, "--input", folder], "It is a folder"],
  [["parse", TELESCOPE, "--lexicon", file("empty.tsv", "")], "empty.tsv: The lexicon has no entries"],
  [["chart", file("broken.cfg", "S -> 'a"), "a"], "broken.cfg:1:6"],
])("ends with status 2 and no stack trace on mistake %#", async (argv, message) => {
  const { status, stdout, stderr } = await earleywood(argv);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at .*:\d+/m);
});

it("uses colour only on a terminal, and not under NO_COLOR", async () => {
  const output = async (options) => (await earleywood(["parse", TELESCOPE, "John"], options)).stdout;
  expect(await output({ terminals: ["stdout"] })).toContain("\x1b[31m");
  expect(await output({ terminals: ["stdout"], env: { NO_COLOR: "1" } })).not.toContain("\x1b");
  expect(await output({ terminals: ["stderr"] })).not.toContain("\x1b");
});

describe("a grammar's warnings", () => {
  const useless = Array.from({ length: 50 }, (_, index) => `U${index} -> 'u'`);
  const grammar = file("untidy.cfg", ["S -> 'a' | Missing", ...useless].join("\n"));

  it("go to standard error, a few of each kind", async () => {
    const { status, stdout, stderr } = await earleywood(["parse", grammar, "a"]);
    expect({ status, stdout }).toEqual({ status: 0, stdout: "1 parse\n(S a)\n" });
    expect(stderr).toMatch(/untidy\.cfg:1:.*Missing/);
    expect(stderr).toContain('47 more of the kind "unreachable"');
    expect(stderr.trim().split("\n")).toHaveLength(5);
  });

  it("are left out by --quiet", async () => {
    expect((await earleywood(["parse", grammar, "a", "--quiet"])).stderr).toBe("");
  });

  it("do not call unreachable what --start has cut off", async () => {
    expect((await earleywood(["parse", TELESCOPE, "a dog", "--start", "NP"])).stderr).toBe("");
  });
});
