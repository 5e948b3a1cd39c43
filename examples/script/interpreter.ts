// Typed actions for script.cfg. A wrong name, label or number of children here does not compile.
import type { Actions } from "./types.js";

type Value = number | string;

interface Values {
  Script: Value;
  Binding: null;
  Expr: Value;
  String: string;
  Hole: string;
  Number: number;
}

const OPERATIONS = {
  "+": (left: number, right: number) => left + right,
  "-": (left: number, right: number) => left - right,
  "*": (left: number, right: number) => left * right,
  "/": (left: number, right: number) => left / right,
  "%": (left: number, right: number) => left % right,
  "^": (left: number, right: number) => left ** right,
};

function numeric(value: Value): number {
  if (typeof value === "string") throw new TypeError(`"${value}" is no number.`);
  return value;
}

/** Actions run from left to right, so a binding is made before the expressions after it are evaluated. */
export function interpreter(): Actions<Values> {
  const variables = new Map<string, Value>();
  return {
    Script: (_, { labels }) => labels.result,
    Binding(_, { labels }) {
      variables.set(labels.name, labels.value);
      return null;
    },
    variable([name]) {
      const value = variables.get(name);
      if (value === undefined) throw new ReferenceError(`${name} is not defined.`);
      return value;
    },
    binary: ([left, operator, right]) => OPERATIONS[operator](numeric(left), numeric(right)),
    negation: (_, { labels }) => -numeric(labels.operand),
    brackets: (_, { labels }) => labels.inner,
    String: (_, { labels }) => labels.parts.join(""),
    Hole: (_, { labels }) => String(labels.inner),
    Number: ([text]) => Number(text),
  };
}
