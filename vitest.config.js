import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (file) => fileURLToPath(new URL(`src/${file}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^earleywood$/, replacement: source("index.ts") },
      { find: /^earleywood\/node$/, replacement: source("node.ts") },
    ],
  },
  test: {
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [
      { extends: true, test: { name: "unit", include: ["spec/**/*.spec.ts"], exclude: ["spec/integration/**"] } },
      { extends: true, test: { name: "integration", include: ["spec/integration/**/*.spec.ts"] } },
    ],
  },
});
