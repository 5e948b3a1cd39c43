import fc from "fast-check";

const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);
const SEED = Number(process.env.PROPERTY_SEED ?? 1970);

/** Checks a fast-check property with the fixed seed. `PROPERTY_SCALE=100` runs a hundred times the cases. */
export function checkProperty(property, cases) {
  return fc.assert(property, { seed: SEED, numRuns: Math.ceil(cases * SCALE) });
}
