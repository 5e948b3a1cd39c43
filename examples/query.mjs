// A query language with keywords and comments, and no lexer: only what is expected is matched.
import { Parser } from "earleywood";
import { loadGrammar } from "earleywood/node";
import { queryActions } from "./query-actions.mjs";

const parser = new Parser(loadGrammar(new URL("query.cfg", import.meta.url)));
const trees = [
  { name: "oak", order: "Fagales", height: 40 },
  { name: "birch", order: "Fagales", height: 25 },
  { name: "hazel", order: "Fagales", height: 8 },
  { name: "spruce", order: "Pinales", height: 55 },
];

const text = `
  SELECT name, height FROM trees  -- "order" is first a column, and then a keyword
  WHERE order = 'Fagales' AND NOT height < 10 /* metres */
  ORDER BY height`;
console.table(parser.parse(text).evaluate(queryActions)({ trees }));
console.log(parser.parse("select name from trees where height > limit 3").error.message);
