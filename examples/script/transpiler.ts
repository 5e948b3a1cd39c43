// Translates a script to JavaScript. It began as the output of
//   earleywood types examples/script/script.cfg --template --types ./types.js
// and only the rules that JavaScript writes differently were edited.
import type { Actions } from "./types.js";

export const actions: Actions<object, string[]> = {
  // Expr -> left:Expr operator:('+' | '-' | '*' | '/' | '^') right:Expr => binary
  // Expr -> left:Expr operator:'%' right:Expr => binary
  binary: ([left, operator, right]) => [...left, operator === "^" ? "**" : operator, ...right],

  // Expr -> '-' operand:Expr %prec NEGATION => negation
  // JavaScript refuses -2 ** 2.
  negation: ([, operand]) => (operand.includes("**") ? ["-", "(", ...operand, ")"] : ["-", ...operand]),

  // Expr -> '(' inner:Expr ')' => brackets
  brackets: (_values, { children }) => children.flat(),

  // Expr -> Number
  // Expr -> String
  Expr: (_values, { children }) => children.flat(),

  // Script -> Binding* result:Expr
  Script: (_values, { children }) => children.flat(),

  // Binding -> 'let' name:Name '=' value:Expr ';'
  // A script may bind a name again, which only var allows.
  Binding: (_values, { labels }) => ["var", labels.name, "=", ...labels.value, ";"],

  // Expr -> !'let' name:Name => variable
  variable: (_values, { children }) => children.flat(),

  // String -> '"' parts:(Text | Hole)* '"'
  String: (_values, { labels }) => [`\`${labels.parts.flat().join("")}\``],

  // Hole -> '{' inner:Expr '}'
  Hole: (_values, { labels }) => [`\${${labels.inner.join(" ")}}`],

  // These keep a name from being a reserved word, 010 from being octal, and a backtick from ending its string.
  Name: ([name]) => `$${name}`,
  Number: ([digits]) => String(Number(digits)),
  Text: ([text]) => text.replace(/[`\\]/g, "\\$&"),
};
