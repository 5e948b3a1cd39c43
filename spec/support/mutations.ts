import { FormatError } from "earleywood";
import fc from "fast-check";
import { expect } from "vitest";
import { checkProperty } from "./property.js";

const bytes = fc.oneof(fc.constantFrom(...Buffer.from('\t\n\r ,;|"\\/()[]{}#-_:0')), fc.nat(255));
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.array(bytes, { maxLength: 3 })), {
  minLength: 1,
  maxLength: 4,
});

/** Generates copies of a file with a few bytes removed, added or replaced. */
export function damagedCopies(sample) {
  return edits.map((changes) => {
    const damaged = [...Buffer.from(sample)];
    for (const [place, removed, added] of changes) damaged.splice(place % damaged.length, removed, ...added);
    return Uint8Array.from(damaged);
  });
}

/** Checks that a reader takes damaged copies of a file, or refuses them with a short `FormatError`. */
export function checkMutations(sample, read) {
  let refused = 0;
  const property = fc.property(damagedCopies(sample), (damaged) => {
    try {
      read(damaged);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      expect(error.message.length).toBeLessThan(500);
      refused++;
    }
  });
  checkProperty(property, 500);
  expect(refused).toBeGreaterThan(0);
}
