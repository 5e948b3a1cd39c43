/** An escape, a character class, the opening of a lookaround, or an anchor. */
const PATTERN_PIECE = /\\k<[^>]*>|\\[\s\S]|\[(?:\\[\s\S]|[^\]\\])*\]|\(\?<?[=!]|[$^]/g;
const SURROGATE_ESCAPE = /\\ud[89a-f][\da-f]{2}/i;

/** The pattern without the flags that only steer a search. */
export function withoutSearchFlags(pattern: RegExp): RegExp {
  return new RegExp(pattern.source, pattern.flags.replace(/[dgy]/g, ""));
}

/** The pattern as it is run: by code points, unless it is only valid without `u` or speaks of surrogates. */
export function byCodePoints(pattern: RegExp): RegExp {
  if (/[uv]/.test(pattern.flags) || SURROGATE_ESCAPE.test(pattern.source)) return pattern;
  try {
    return new RegExp(pattern.source, `${pattern.flags}u`);
  } catch {
    return pattern;
  }
}

/** Whether a match can have no width somewhere, as those of `/a?/`, `/\b/` and `/(?=a)/` can. */
export function canMatchEmpty(pattern: RegExp): boolean {
  if (pattern.test("")) return true;
  const assumingAssertions = pattern.source.replace(PATTERN_PIECE, (piece) => {
    if (piece.startsWith("(")) return "(?:|";
    if (/^\\[1-9k]/.test(piece)) return "x";
    return /^(?:\\[bB]|[$^])$/.test(piece) ? "(?:)" : piece;
  });
  return new RegExp(assumingAssertions, pattern.flags).test("");
}
