import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../package/built.js";

const COMPILER = join(ROOT, "node_modules/typescript/bin/tsc");

/** Compiles files as a strict user would, against the package's typings. Gives each error as `file(line,column): …`. */
export function compile(folder, files) {
  const typings = join(folder, "typings");
  if (!existsSync(typings)) {
    execFileSync(process.execPath, [COMPILER, "--emitDeclarationOnly", "--noCheck", "--outDir", typings], {
      cwd: ROOT,
    });
  }
  const compilerOptions = {
    strict: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    noUncheckedIndexedAccess: true,
    noEmit: true,
    skipLibCheck: true,
    target: "ES2022",
    module: "Preserve",
    types: [],
    paths: { earleywood: [join(typings, "index.d.ts")], "earleywood/node": [join(typings, "node.d.ts")] },
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  const { stdout, stderr } = spawnSync(process.execPath, [COMPILER, "--pretty", "false"], { cwd: folder });
  return `${stdout}${stderr}`.split("\n").filter((line) => /^\S/.test(line));
}
