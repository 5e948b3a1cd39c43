import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { ROOT } from "./package/built.js";

/** Each folder imports only from those before it. */
const FOLDERS = [
  "text",
  "limits",
  "collections",
  "draw",
  "grammar",
  "flow-graph",
  "tokens",
  "chart",
  "tree",
  "forest",
  "parser",
  "formats",
  "workbench",
  "explorer",
  "node",
  "cli",
];

const FILES = readdirSync(join(ROOT, "src"), { recursive: true })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => /(?<!\.generated)\.ts$/.test(name));

/** Read from the text, since a bundler would drop the imports of types. */
const IMPORTS = FILES.flatMap((file) => {
  const source = readFileSync(join(ROOT, "src", file), "utf8");
  const found = source.matchAll(/^(?:import |(?:import|export|\}) [^"`\n]*from )"([^"]+)";|\bimport\("([^"]+)"\)/gm);
  return Array.from(found, (match) => ({ file, name: match[1] ?? match[2] }));
});
const INTERNAL = IMPORTS.filter(({ file, name }) => name.startsWith(".") && file.includes("/")).map(
  ({ file, name }) => ({
    file,
    target: posix.join(posix.dirname(file), name),
  }),
);

const rankOf = (path) => FOLDERS.indexOf(path.split("/")[0]);

it("gives every folder a place in the order", () => {
  expect(FILES.filter((file) => file.includes("/") && rankOf(file) < 0)).toEqual([]);
});

it("has each folder import only from those before it", () => {
  expect(INTERNAL).toContainEqual({ file: "parser/parser.ts", target: "grammar/grammar.js" });
  expect(INTERNAL.filter(({ file, target }) => rankOf(target) > rankOf(file))).toEqual([]);
});

it("imports each thing from the file that defines it, and never from an index", () => {
  expect(INTERNAL.filter(({ target }) => /(?:^|\/)index\.js$|^node\.js$/.test(target))).toEqual([]);
});

it("imports only the packages that are installed along with it", () => {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  // The package's own name stands in the code that it writes for its users.
  const packages = IMPORTS.filter(({ name }) => !name.startsWith(".") && !isBuiltin(name) && name !== "earleywood");
  expect(packages.filter(({ name }) => !(/^(?:@[^/]+\/)?[^/]+/.exec(name)[0] in dependencies))).toEqual([]);
});

it("reaches no Node module from index.ts, not even through a dependency", async () => {
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ["src/index.ts"],
    bundle: true,
    platform: "browser",
    format: "esm",
    external: ["node:*"],
    metafile: true,
    write: false,
  });
  const imported = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  expect(imported).toContain("src/parser/parser.ts");
  expect(imported.filter((path) => isBuiltin(path) || /^src\/(?:node|cli)\b/.test(path))).toEqual([]);
});
