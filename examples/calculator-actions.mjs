// The actions for calculator.cfg.

const OPERATIONS = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "^": (left, right) => left ** right,
};

export const calculatorActions = {
  binary([left, operator, right]) {
    if (operator === "/" && right === 0) throw new RangeError("Division by zero.");
    return OPERATIONS[operator](left, right);
  },
  negation: ([, operand]) => -operand,
  brackets: ([, inner]) => inner,
  Number: ([text]) => Number(text),
};
