/** The starts and all that they lead to, nearest first. */
export function reachedFrom<Item>(starts: Iterable<Item>, successors: (item: Item) => Iterable<Item>): Set<Item> {
  const reached = new Set(starts);
  // A set's iterator also meets what is added meanwhile.
  for (const item of reached) for (const next of successors(item)) reached.add(next);
  return reached;
}
