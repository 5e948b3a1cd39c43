import { execFileSync, execSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { scratchFolder } from "../node/scratch.js";
import { ROOT } from "./built.js";

const { file } = scratchFolder();
const clone = file("clone");
const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
// npm hands its settings down to the scripts that it runs, this project's folder among them.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|^npm_config_local_prefix/i.test(name)),
);

const shell = (command, cwd) => execSync(command, { cwd, env, encoding: "utf8", stdio: "pipe" });
const node = (args, cwd) => execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
const COUNT = `new Parser(loadGrammar("sum.cfg")).parse("a a a a").forest().count()`;

/** A repository of the files as they are now, committed or not, without anything installed or built. */
beforeAll(() => {
  const names = shell("git ls-files -z --cached --others --exclude-standard", ROOT).split("\0");
  for (const name of names)
    if (name !== "" && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(clone, name));
  shell("git init -q && git add . && git -c user.name=test -c user.email=test@example.org commit -qm Test", clone);
});

it("parses an ambiguous sentence by npm start alone", () => {
  expect(shell("npm start", clone)).toMatch(/^2 parses\n\(S .*\n\(S .*\n$/m);
  expect(shell("git status --porcelain", clone)).toBe("");
});

describe.each([
  ["tarball", () => join(clone, shell("npm pack --silent", clone).trim().split("\n").at(-1))],
  ["git URL", () => `git+${pathToFileURL(clone)}`],
])("installed in an empty folder from a %s", (kind, source) => {
  const user = file(kind);

  beforeAll(() => {
    mkdirSync(user);
    writeFileSync(join(user, "package.json"), "{}");
    writeFileSync(join(user, "sum.cfg"), "S -> S S | 'a'");
    writeFileSync(join(user, "corpus.txt"), "a\na a a\n");
    shell(`npm install --prefer-offline --no-audit --no-fund "${source()}"`, user);
  });

  it("works by import", () => {
    const imports = 'import { Parser } from "earleywood"; import { loadGrammar } from "earleywood/node";';
    expect(node(["--input-type=module", "-e", `${imports} console.log(${COUNT})`], user)).toBe("5n\n");
  });

  it("works by require, with the classes that import gives", () => {
    const requires = 'const { Parser } = require("earleywood"); const { loadGrammar } = require("earleywood/node");';
    const report = `import("earleywood").then((all) => console.log(${COUNT}, all.Parser === Parser, Parser.name))`;
    expect(node(["-e", requires + report], user)).toBe("5n true Parser\n");
  });

  it("works as a command, in threads too", () => {
    expect(shell("npx --no -- earleywood --version", user)).toBe(`${version}\n`);
    expect(shell("npx --no -- earleywood parse sum.cfg --input corpus.txt --trees 0 --jobs 2", user)).toBe(
      "1 parse for line 1: a\n2 parses for line 2: a a a\n",
    );
  });

  it("has typings that stand on their own and refuse a wrong use", () => {
    const lines = [
      'import { Parser } from "earleywood";',
      'import { loadGrammar } from "earleywood/node";',
      `export const count: bigint | number = ${COUNT};`,
      "// @ts-expect-error",
      'new Parser("sum.cfg");',
    ];
    writeFileSync(join(user, "use.mts"), lines.join("\n"));
    const compiler = join(ROOT, "node_modules/typescript/bin/tsc");
    expect(node([compiler, "--noEmit", "--strict", "--module", "nodenext", "use.mts"], user)).toBe("");
  });

  it("holds neither sources nor tests", () => {
    const names = readdirSync(join(user, "node_modules/earleywood"));
    expect(names).toEqual(expect.arrayContaining(["LICENSE", "dist", "docs", "examples"]));
    expect(names.filter((name) => name === "src" || name === "spec")).toEqual([]);
  });
});
