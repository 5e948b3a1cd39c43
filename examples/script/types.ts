// Written by `earleywood types`. Write it again when the grammar changes.
import type { ActionContext } from "earleywood";

/**
 * The grammar's actions. `Given` has the value type of any symbol, as in `Actions<{ Sum: number }>`.
 * Other nonterminals have the type `Other`, and other terminals are their text. An action can be left out where
 * the value that passes up without it has the right type, unless it is that of a named alternative.
 */
export type Actions<Given extends Known<Given> = object, Other = unknown> = Checked<Rules<Values<Given, Other>>>;

type Known<Given> = { [Name in keyof Given]: Name extends keyof Symbols<unknown> ? unknown : never };

type Values<Given, Other> = {
  [Name in keyof Symbols<Other>]: Name extends keyof Given ? Given[Name] : Symbols<Other>[Name];
};

interface Action<Items, Labels, Child, Result> {
  run: (
    values: Items,
    context: Omit<ActionContext, "labels" | "children"> & { readonly labels: Labels; readonly children: Child[] },
  ) => Result;
  isOptional: [Items extends [infer Only] ? Only : Items] extends [Result] ? true : false;
}

type Needed<All> = {
  [Name in keyof All]: Name extends AlwaysNeeded ? Name : All[Name] extends { isOptional: true } ? never : Name;
}[keyof All];

type Runs<All> = { [Name in keyof All]: All[Name] extends { run: infer Run } ? Run : never };

type Checked<All> = Partial<Runs<All>> & Pick<Runs<All>, Needed<All>>;

interface Symbols<Other> {
  Expr: Other;
  Script: Other;
  Binding: Other;
  String: Other;
  Hole: Other;
  Number: string;
  Name: string;
  Text: string;
}

interface Rules<V extends Record<keyof Symbols<unknown>, unknown>> {
  /**
   * Expr -> left:Expr operator:('+' | '-' | '*' | '/' | '^') right:Expr => binary
   * Expr -> left:Expr operator:'%' right:Expr => binary
   */
  binary: Action<
    [V["Expr"], "+" | "-" | "*" | "/" | "^", V["Expr"]] | [V["Expr"], "%", V["Expr"]],
    { left: V["Expr"]; operator: "+" | "-" | "*" | "/" | "^" | "%"; right: V["Expr"] },
    V["Expr"] | string,
    V["Expr"]
  >;
  /** Expr -> '-' operand:Expr %prec NEGATION => negation */
  negation: Action<["-", V["Expr"]], { operand: V["Expr"] }, string | V["Expr"], V["Expr"]>;
  /** Expr -> '(' inner:Expr ')' => brackets */
  brackets: Action<["(", V["Expr"], ")"], { inner: V["Expr"] }, string | V["Expr"], V["Expr"]>;
  /**
   * Expr -> Number
   * Expr -> String
   */
  Expr: Action<[V["Number"]] | [V["String"]], object, V["Number"] | V["String"], V["Expr"]>;
  /** Script -> Binding* result:Expr */
  Script: Action<[V["Binding"][], V["Expr"]], { result: V["Expr"] }, V["Binding"] | V["Expr"], V["Script"]>;
  /** Binding -> 'let' name:Name '=' value:Expr ';' */
  Binding: Action<
    ["let", V["Name"], "=", V["Expr"], ";"],
    { name: V["Name"]; value: V["Expr"] },
    string | V["Name"] | V["Expr"],
    V["Binding"]
  >;
  /** Expr -> !'let' name:Name => variable */
  variable: Action<[V["Name"]], { name: V["Name"] }, V["Name"], V["Expr"]>;
  /** String -> '"' parts:(Text | Hole)* '"' */
  String: Action<
    ['"', (V["Text"] | V["Hole"])[], '"'],
    { parts: (V["Text"] | V["Hole"])[] },
    string | V["Text"] | V["Hole"],
    V["String"]
  >;
  /** Hole -> '{' inner:Expr '}' */
  Hole: Action<["{", V["Expr"], "}"], { inner: V["Expr"] }, string | V["Expr"], V["Hole"]>;
  Number: Action<[string], object, string, V["Number"]>;
  Name: Action<[string], object, string, V["Name"]>;
  Text: Action<[string], object, string, V["Text"]>;
}

type AlwaysNeeded = "binary" | "negation" | "brackets" | "variable";
