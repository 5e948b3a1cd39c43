import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { bundleExplorer } from "./src/explorer/bundle.mjs";

await bundleExplorer();

const source = (file) => fileURLToPath(new URL(`src/${file}`, import.meta.url));

/** These need programs besides Node, or the npm registry. */
const INTEGRATION = ["spec/integration/**/*.spec.ts", "spec/package/**/*.spec.ts"];

export default defineConfig({
  resolve: {
    alias: [
      { find: /^earleywood$/, replacement: source("index.ts") },
      { find: /^earleywood\/node$/, replacement: source("node.ts") },
    ],
  },
  test: {
    // By default one core is left idle, which is half of a small machine.
    maxWorkers: "100%",
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [
      { extends: true, test: { name: "unit", include: ["spec/**/*.spec.ts"], exclude: INTEGRATION } },
      { extends: true, test: { name: "integration", include: INTEGRATION } },
    ],
  },
});
