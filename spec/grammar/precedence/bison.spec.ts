import { expect, it } from "vitest";
import { describeShared, readSharedJSON } from "../../support/shared.js";
import { parserOf, treesOf } from "./parses.js";

const GRAMMARS = {
  "calc.y": `
    %token NUM ID EQ LE PRINT OR NOT
    %precedence PRINT
    %right '='
    %right '?' ':'
    %left OR
    %precedence NOT
    %nonassoc EQ '<' LE
    %left '+' '-'
    %left '*' '/'
    %precedence NEG
    %right '^'
    %precedence '!'
    exp -> NUM | ID | PRINT exp | ID '=' exp | exp '?' exp ':' exp | exp OR exp | NOT exp
    exp -> exp EQ exp | exp '<' exp | exp LE exp | exp '+' exp | exp '-' exp | exp '*' exp | exp '/' exp
    exp -> '-' exp %prec NEG | exp '^' exp | exp '!' | '(' exp ')'`,
  "dangling-else.y": `
    %token IF THEN ELSE WHILE DO ID NUM
    %precedence THEN
    %precedence ELSE
    %nonassoc '<'
    %left '+'
    program -> stmts
    stmts -> | stmts stmt
    stmt -> IF exp THEN stmt | IF exp THEN stmt ELSE stmt | WHILE exp DO stmt | '{' stmts '}' | ID '=' exp ';' | ';'
    exp -> ID | NUM | exp '<' exp | exp '+' exp`,
};

const unescaped = (tree) => String(tree).replaceAll("\\", "");

describeShared("data/bison/expected.json", "precedence against Bison's parsers", () => {
  it.each(Object.keys(GRAMMARS))("gives Bison's verdict and only Bison's tree for %s", (name) => {
    const parser = parserOf(GRAMMARS[name]);
    const { cases } = readSharedJSON("data/bison/expected.json").find(({ grammar }) => grammar === name);
    expect(cases).toHaveLength(40);
    for (const { tokens, tree } of cases) expect(treesOf(parser, tokens).map(unescaped)).toEqual(tree ? [tree] : []);
  });
});
