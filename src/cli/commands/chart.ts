import type { Command } from "commander";
import type { Chart } from "../../chart/chart.js";
import { nameEntries } from "../../chart/list-chart.js";
import { printEachParsing } from "../each-parsing.js";
import { type InputFlags, openWork, takeSentences } from "../input-options.js";
import type { Session } from "../session.js";
import { plural } from "../wording.js";

export function define(command: Command, session: Session): void {
  takeSentences(command).action(async (grammar: string, given: string[], flags: InputFlags) => {
    await printEachParsing(await openWork(grammar, given, flags, session), flags, session, {
      text: ({ chart }) => [String(chart), describeSize(chart)],
      json: ({ chart }) => ({ statistics: chart.statistics, sets: setsOf(chart) }),
    });
  });
}

function describeSize(chart: Chart): string {
  const { sets, entries, links } = chart.statistics;
  return `${plural(sets, "set")}, ${plural(entries, "entry", "entries")}, ${plural(links, "link")}`;
}

function setsOf(chart: Chart): object[][] {
  const ids = nameEntries(chart);
  return chart.sets.map((set) =>
    set.map((entry) => {
      const { vertex, origin, position, addedBy } = entry;
      const antecedents = entry.antecedents.map((antecedent) => ids.get(antecedent));
      return { id: ids.get(entry), vertex: vertex.label, origin, position, addedBy, antecedents };
    }),
  );
}
