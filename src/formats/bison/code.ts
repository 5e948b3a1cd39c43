import type { Cursor } from "../cursor.js";

/** A backslash at the end of a line carries it on. */
const LINE_COMMENT = /\/\/(?:[^\\\r\n]+|\\(?:[ \t]*(?:\r\n?|\n))?)*/y;
const QUOTED = /"(?:[^"\\\r\n]|\\(?:\r\n|[\s\S]))*"|'(?:[^'\\\r\n]|\\(?:\r\n|[\s\S]))*'/y;
/** With a number, its digit separators are passed, which open no character constant. */
const PLAIN_CODE = /\d[\w.]*(?:'\w+)*|\w+|[^\w{}"'/%<]+|<<|[\s\S]/y;

/** Steps over one comment, if one begins here. */
export function skipComment(cursor: Cursor): boolean {
  if (cursor.next !== "/") return false;
  const start = cursor.offset;
  if (!cursor.skip("/*")) return cursor.take(LINE_COMMENT) !== undefined;
  const end = cursor.text.indexOf("*/", cursor.offset);
  if (end === -1) cursor.fail("This comment has no closing */.", start);
  cursor.offset = end + 2;
  return true;
}

/** Steps over code in braces, from its opening brace. C also spells braces as `<%` and `%>`. */
export function skipBracedCode(cursor: Cursor): void {
  const start = cursor.offset++;
  for (let depth = 1; depth > 0; ) {
    if (cursor.next === "") cursor.fail("This code has no closing }.", start);
    if (cursor.skip("{") || cursor.skip("<%")) depth++;
    else if (cursor.skip("}") || cursor.skip("%>")) depth--;
    else skipPieceOfCode(cursor);
  }
}

/** Steps over a prologue, from its `%{`. */
export function skipPrologue(cursor: Cursor): void {
  const start = cursor.offset;
  while (!cursor.skip("%}")) {
    if (cursor.next === "") cursor.fail("This prologue has no closing %}.", start);
    skipPieceOfCode(cursor);
  }
}

function skipPieceOfCode(cursor: Cursor): void {
  if (!skipComment(cursor) && cursor.take(QUOTED) === undefined) cursor.take(PLAIN_CODE);
}
