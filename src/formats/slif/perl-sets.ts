/** The sets of characters that Perl has names for, each as the members of a JavaScript class. */

const WORD = String.raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}`;
const GRAPH = String.raw`\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}\p{Co}`;

/** By POSIX name: the set over all of Unicode, and over ASCII alone. */
const POSIX = new Map([
  ["alpha", [String.raw`\p{Alphabetic}`, "A-Za-z"]],
  ["alnum", [String.raw`\p{Alphabetic}\p{Nd}`, "0-9A-Za-z"]],
  ["ascii", [String.raw`\p{ASCII}`, String.raw`\p{ASCII}`]],
  ["blank", [String.raw`\t\p{Zs}`, String.raw`\t `]],
  ["cntrl", [String.raw`\p{Cc}`, String.raw`\x00-\x1F\x7F`]],
  ["digit", [String.raw`\p{Nd}`, "0-9"]],
  ["graph", [GRAPH, String.raw`\x21-\x7E`]],
  ["lower", [String.raw`\p{Lowercase}`, "a-z"]],
  ["print", [String.raw`${GRAPH}\p{Zs}`, String.raw`\x20-\x7E`]],
  ["punct", [String.raw`\p{P}\$\+<=>\^\x60\|~`, String.raw`\x21-\x2F\x3A-\x40\x5B-\x60\x7B-\x7E`]],
  ["space", [String.raw`\p{White_Space}`, String.raw`\t-\r `]],
  ["upper", [String.raw`\p{Uppercase}`, "A-Z"]],
  ["word", [WORD, "0-9A-Z_a-z"]],
  ["xdigit", [String.raw`\p{Hex_Digit}`, "0-9A-Fa-f"]],
]);

const VERTICAL_SPACE = String.raw`\n-\r\x85\u2028\u2029`;
const ESCAPES = new Map([
  ["d", "digit"],
  ["h", "blank"],
  ["s", "space"],
  ["w", "word"],
]);
/** Perl's own names of properties, as it compares them: in lower case, without spaces, hyphens and underscores. */
const PERL_PROPERTIES = new Map([
  ["l&", String.raw`\p{LC}`],
  ["all", String.raw`\p{Any}`],
  ["punct", String.raw`\p{P}`],
  ["title", String.raw`\p{Lt}`],
  ["titlecase", String.raw`\p{Lt}`],
  ["vertspace", VERTICAL_SPACE],
  ["horizspace", String.raw`\t\p{Zs}`],
  ["spaceperl", String.raw`\p{White_Space}`],
  ["whitespace", String.raw`\p{White_Space}`],
]);
const PROPERTY_KEYS = new Map([
  ["gc", "gc="],
  ["category", "gc="],
  ["generalcategory", "gc="],
  ["sc", "sc="],
  ["script", "sc="],
  ["scx", "scx="],
  ["scriptextensions", "scx="],
]);

/** The set of `[:name:]`. */
export function posixSet(name: string): string | undefined {
  return POSIX.get(name)?.[0];
}

/** The set of `\d`, `\h`, `\s`, `\v` or `\w`. */
export function escapeSet(letter: string): string | undefined {
  return letter === "v" ? VERTICAL_SPACE : posixSet(ESCAPES.get(letter) ?? "");
}

/** Where case is ignored, Perl widens a set of one case to all cases before it takes any complement. */
export function caselessSet(set: string): string {
  if (set === "A-Z" || set === "a-z") return "A-Za-z";
  if (/^\\p\{(?:gc=)?(?:L[ul]|(?:Upper|Lower)case_Letter)\}$/.test(set)) return String.raw`\p{LC}`;
  const isOneCase = /^\\p\{(?:gc=)?(?:Lt|Titlecase_Letter|(?:Upper|Lower)(?:case)?)\}$/.test(set);
  return isOneCase ? String.raw`\p{Cased}` : set;
}

/** The set of `\p{name}`, if JavaScript knows it. Perl takes a name in any case and spacing, and JavaScript in one. */
export function propertySet(written: string): string | undefined {
  const loose = (name: string) => name.toLowerCase().replace(/[\s_-]/g, "");
  const [first, value] = written.split(/[=:]/);
  if (value !== undefined) {
    const key = PROPERTY_KEYS.get(loose(first));
    if (key !== undefined) return unicodeSet([key], value);
    return /^(?:y|yes|t|true)$/.test(loose(value)) ? propertySet(first) : undefined;
  }
  const name = loose(first).replace(/^is/, "");
  const [, family, base] = /^(posix|perl|xposix|xperl)?([\s\S]*)$/.exec(name) as RegExpExecArray;
  const posix = POSIX.get(base)?.[family === "posix" || family === "perl" ? 1 : 0];
  const prefixes = ["", "scx="];
  return (
    PERL_PROPERTIES.get(name) ??
    posix ??
    unicodeSet(prefixes, first) ??
    unicodeSet(prefixes, first.replace(/^\s*is/i, ""))
  );
}

function unicodeSet(prefixes: readonly string[], name: string): string | undefined {
  const words = name.split(/[\s_-]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z])/).filter(Boolean);
  if (!words.every((word) => /^\w+$/.test(word))) return undefined;
  const capitalised = words.map((word) => word[0].toUpperCase() + word.slice(1).toLowerCase());
  const spellings = [words.join(""), words.join("_"), capitalised.join("_"), words.join("").toUpperCase()];
  return prefixes.flatMap((prefix) => spellings.map((spelling) => `\\p{${prefix}${spelling}}`)).find(isKnown);
}

function isKnown(set: string): boolean {
  try {
    return Boolean(new RegExp(set, "u"));
  } catch {
    return false;
  }
}
