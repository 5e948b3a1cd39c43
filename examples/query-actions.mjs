// The actions for query.cfg. They compile a query to a function from tables to rows.

const COMPARISONS = {
  "=": (one, other) => one === other,
  "<>": (one, other) => one !== other,
  "<": (one, other) => one < other,
  ">": (one, other) => one > other,
};

export const queryActions = {
  Query(_, { labels: { columns, table, filter, order, limit } }) {
    const pick = (row) => (columns === "*" ? row : Object.fromEntries(columns.map((name) => [name, row[name]])));
    return (tables) => {
      const rows = tables[table].filter(filter ?? (() => true));
      if (order !== null) rows.sort(order);
      return rows.slice(0, limit ?? rows.length).map(pick);
    };
  },
  Order([column, direction]) {
    const sign = direction?.toLowerCase() === "desc" ? -1 : 1;
    return (one, other) => sign * (Number(one[column] > other[column]) - Number(one[column] < other[column]));
  },
  either([left, , right]) {
    return (row) => left(row) || right(row);
  },
  both([left, , right]) {
    return (row) => left(row) && right(row);
  },
  negation([, condition]) {
    return (row) => !condition(row);
  },
  comparison([column, operator, value]) {
    return (row) => COMPARISONS[operator](row[column], value);
  },
  brackets: ([, condition]) => condition,
  Number: ([text]) => Number(text),
  String: ([text]) => text.slice(1, -1).replaceAll("''", "'"),
};
