import { Tree } from "earleywood";
import fc from "fast-check";

const awkward = fc.string({ unit: fc.constantFrom(..."ab0n()\\ \t\n\r\u00a0é😀"), maxLength: 3 });

/** Small trees whose names and words are full of brackets, backslashes and spaces. */
export const randomTrees = fc.letrec((tie) => ({
  child: fc.oneof({ maxDepth: 4 }, awkward, fc.record({ text: awkward, category: awkward }), tie("node")),
  node: fc.tuple(awkward, fc.array(tie("child"), { maxLength: 3 })).map(([name, children]) => new Tree(name, children)),
})).node;
