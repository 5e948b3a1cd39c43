import fc from "fast-check";
import { expect, it } from "vitest";
import { checkProperty } from "../../support/property.js";
import { groupingsOf, parserOf } from "./parses.js";

const LEVELS = 5;
const level = fc.nat(LEVELS - 1);
const associativity = fc.constantFrom("left", "right", "left", "right", "nonassoc");
const tables = fc.record({
  levels: fc.array(associativity, { minLength: LEVELS, maxLength: LEVELS }),
  operators: fc
    .array(
      fc.record({
        kind: fc.constantFrom("infix", "infix", "prefix", "postfix", "ternary"),
        tokenLevel: level,
        declaredLevel: fc.oneof(fc.constant(undefined), fc.constant(undefined), level),
      }),
      { minLength: 1, maxLength: 7 },
    )
    .map((all) => all.map((operator, index) => ({ ...operator, word: `o${index}`, closer: `c${index}` }))),
  throughUnitRules: fc.boolean(),
});

function notationOf({ levels, operators, throughUnitRules }): string[] {
  const declarations = levels.map((kind, at) => {
    const words = operators.filter(({ tokenLevel }) => tokenLevel === at).map((one) => `'${one.word}' '${one.closer}'`);
    return `%${kind} L${at} ${words.join(" ")}`;
  });
  const rules = operators.map(({ kind, word, closer, declaredLevel }) => {
    const shapes = { infix: "E o E", prefix: "o E", postfix: "E o", ternary: "E o E c E" };
    const items = shapes[kind].replace("c", `'${closer}'`).replace("o", `'${word}'`);
    const alternative = declaredLevel === undefined ? items : `${items} %prec L${declaredLevel}`;
    return throughUnitRules ? `E -> N${word}\nN${word} -> ${alternative}` : `E -> ${alternative}`;
  });
  return [...declarations, "E -> 'n' | '(' E ')'", ...rules];
}

/** A well-formed expression, whatever the levels: each pick wraps the words so far in one more operator. */
function expressionOf(operators, picks): string[] {
  let words = ["n"];
  for (const [choice, shape] of picks) {
    const { kind, word, closer } = operators[choice % operators.length];
    const operand = [words, ["(", ...words, ")"]][shape === 7 ? 1 : 0];
    const operands = ["n", "n", "n"].with(shape % (kind === "ternary" ? 3 : 2), operand.join(" "));
    if (kind === "prefix") words = [word, ...operand];
    else if (kind === "postfix") words = [...operand, word];
    else words = [operands[0], word, operands[1], ...(kind === "ternary" ? [closer, operands[2]] : [])];
  }
  return words.join(" ").split(" ");
}

/** Precedence climbing. It gives the one grouping, or none where `%nonassoc` forbids the expression. */
function climb({ levels, operators }, words: string[]): string[] {
  let place = 0;
  let forbidden = false;
  const operatorAhead = () => operators.find(({ word }) => word === words[place]);
  const lastOperandOf = (operator) => expression(operator.declaredLevel ?? operator.tokenLevel);
  function operand(): string {
    const operator = operatorAhead();
    const word = words[place++];
    if (operator !== undefined) return `[${word} ${lastOperandOf(operator)}]`;
    return word === "(" ? `[( ${expression(-1)} ${words[place++]}]` : word;
  }
  function expression(floor: number): string {
    let left = operand();
    for (let operator = operatorAhead(); operator !== undefined; operator = operatorAhead()) {
      if (operator.tokenLevel === floor && levels[floor] === "nonassoc") forbidden = true;
      if (operator.tokenLevel < floor || (operator.tokenLevel === floor && levels[floor] !== "right")) break;
      const parts = [left, words[place++]];
      if (operator.kind === "ternary") parts.push(expression(-1), words[place++]);
      if (operator.kind !== "postfix") parts.push(lastOperandOf(operator));
      left = `[${parts.join(" ")}]`;
    }
    return left;
  }
  const grouping = expression(-1);
  return forbidden ? [] : [grouping];
}

it("groups as precedence climbing does, under any table of operators", () => {
  const picks = fc.array(fc.tuple(fc.nat(419), fc.nat(7)), { maxLength: 8 });
  const property = fc.property(tables, fc.array(picks, { minLength: 6, maxLength: 6 }), (table, inputs) => {
    const parser = parserOf(...notationOf(table));
    for (const words of inputs.map((input) => expressionOf(table.operators, input))) {
      expect(groupingsOf(parser, words)).toEqual(climb(table, words));
    }
  });
  checkProperty(property, 300);
});
