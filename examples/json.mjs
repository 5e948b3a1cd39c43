// JSON from a grammar of four rules, with an error that says more than JSON.parse's.
import { Parser } from "earleywood";
import { loadGrammar } from "earleywood/node";
import { jsonActions } from "./json-actions.mjs";

const parser = new Parser(loadGrammar(new URL("json.cfg", import.meta.url)));

console.log(parser.parse('{ "tree": "Ulmus", "rings": [1.5, -0, 2e1], "felled": false }').evaluate(jsonActions));
console.log(parser.parse('{\n  "rings": [1, 2,]\n}').error.message);
