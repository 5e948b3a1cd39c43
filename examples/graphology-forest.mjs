// Counts a forest's trees with graphology's topological sort, and prints the graph as GEXF for Gephi:
//   node examples/graphology-forest.mjs > forest.gexf
import { fileURLToPath } from "node:url";
import { Parser } from "earleywood";
import { loadGrammar } from "earleywood/node";
import { topologicalSort } from "graphology-dag";
import gexf from "graphology-gexf";

const grammar = loadGrammar(fileURLToPath(new URL("telescope.cfg", import.meta.url)));
const forest = new Parser(grammar).parse("John saw Mary with a telescope with a telescope").forest();
const graph = forest.toGraphology();

// A node has the sum of its alternatives' trees, and an alternative the product of its children's.
for (const node of topologicalSort(graph).reverse()) {
  const below = graph.mapOutEdges(node, (edge) => graph.getTargetAttribute(edge, "trees"));
  const isSum = graph.getNodeAttribute(node, "kind") === "symbol";
  const trees = below.reduce((total, count) => (isSum ? total + count : total * count), isSum ? 0 : 1);
  graph.setNodeAttribute(node, "trees", trees);
}

const counted = graph.getNodeAttribute(graph.getAttribute("root"), "trees");
console.error(`${graph.order} nodes and ${graph.size} edges hold ${counted} trees. count() says ${forest.count()}.`);
console.log(gexf.write(graph));
