import { isNonterminal, type PlainGrammar, type SymbolId } from "../plain-grammar.js";
import { type Bound, Bounds, opposite, UNBOUNDED } from "./bounds.js";
import type { Expansion } from "./expansions.js";
import { remember } from "./remember.js";
import type { Child, Group, Site, Sites } from "./sites.js";
import { LEFT, RIGHT, type Side } from "./spines.js";

/** An expansion whose items have been replaced by the calls that it makes. */
export interface BoundRule {
  readonly expansion: Expansion;
  readonly items: readonly SymbolId[];
}

/** The rules of a group, bound. Equal bundles are one object. */
export type Bundle = readonly BoundRule[];

/** A nonterminal under bounds. Each call becomes a symbol; one that nothing restricts keeps the nonterminal's id. */
export interface Call {
  readonly id: SymbolId;
  readonly site: Site;
  /** By side. */
  readonly bounds: readonly Bound[];
  /** The rules that it may use. */
  readonly bundles: Bundle[];
}

class CallFinder {
  readonly calls: Call[] = [];
  private readonly bounds: Bounds;
  private readonly known = new Map<string, SymbolId>();
  /** For an end child, its call under each bound that its parent hands down. */
  private readonly endCalls = new Map<Child, Map<Bound, SymbolId>>();
  private readonly bundlesByEnds = new Map<string, Bundle>();
  private readonly bundlesByRules = new Map<string, Bundle>();
  private nextId: SymbolId;

  constructor(
    { symbols }: PlainGrammar,
    private readonly sites: Sites,
  ) {
    this.bounds = new Bounds(sites);
    this.nextId = symbols.length;
    symbols.forEach((symbol, id) => {
      if (isNonterminal(symbol)) this.callOf(sites.top(id), UNBOUNDED, UNBOUNDED, id);
    });
    for (const { site, bounds, bundles } of this.calls) {
      for (const group of sites.groupsOf(site)) {
        if (!bounds[LEFT].groups.has(group) && !bounds[RIGHT].groups.has(group)) {
          bundles.push(this.bundleOf(group, bounds));
        }
      }
    }
  }

  private callOf(site: Site, left: Bound, right: Bound, keptId?: SymbolId): SymbolId {
    return remember(this.known, `${site.id} ${left.id} ${right.id}`, () => {
      const id = keptId ?? this.nextId++;
      this.calls.push({ id, site, bounds: [left, right], bundles: [] });
      return id;
    });
  }

  private bundleOf(group: Group, bounds: readonly Bound[]): Bundle {
    const [first, last] = group.isUnit
      ? [this.unitCall(group, bounds)]
      : [this.endCall(group, LEFT, bounds[LEFT]), this.endCall(group, RIGHT, bounds[RIGHT])];
    return remember(this.bundlesByEnds, `${group.id} ${first} ${last}`, () => {
      const bundle = group.members.map((expansion) => {
        const items = expansion.items.map((item, place) => {
          if (place === 0) return first ?? item;
          return place === expansion.items.length - 1 ? (last ?? item) : this.innerCall(group.site, expansion, place);
        });
        return { expansion, items };
      });
      const key = bundle.map(({ expansion, items }) => `${expansion.id} ${items}`).join(";");
      return remember(this.bundlesByRules, key, () => bundle);
    });
  }

  /** An end child shares one spine with its parent. The other is held by the parent's rule alone. */
  private endCall({ ends }: Group, end: Side, inherited: Bound): SymbolId | undefined {
    const child = ends[end];
    if (child === undefined) return undefined;
    const calls = remember(this.endCalls, child, () => new Map());
    return remember(calls, inherited, () => {
      const own = this.bounds.ofChild(child, opposite(end));
      // The inherited bound gives way first, so that the call depends on as little as possible of what is above.
      const outer = this.bounds.narrow(child.site, end, inherited, own);
      const inner = this.bounds.narrow(child.site, opposite(end), own, outer);
      return end === LEFT ? this.callOf(child.site, outer, inner) : this.callOf(child.site, inner, outer);
    });
  }

  private unitCall({ ends }: Group, bounds: readonly Bound[]): SymbolId | undefined {
    const child = ends[RIGHT];
    if (child === undefined) return undefined;
    const left = this.bounds.union(bounds[LEFT], this.bounds.ofChild(child, LEFT));
    const right = this.bounds.narrow(child.site, RIGHT, bounds[RIGHT], left);
    return this.callOf(child.site, this.bounds.narrow(child.site, LEFT, left, right), right);
  }

  private innerCall(parent: Site, expansion: Expansion, place: number): SymbolId {
    const bar = this.sites.innerBar(parent, expansion, place);
    if (bar === undefined) return expansion.items[place];
    const site = this.sites.top(expansion.items[place]);
    const right = this.bounds.narrow(site, RIGHT, this.bounds.ofChild({ site, bar }, RIGHT), UNBOUNDED);
    return this.callOf(site, UNBOUNDED, right);
  }
}

/** The calls that can be reached from the grammar's nonterminals, in the order of their ids. */
export function findCalls(grammar: PlainGrammar, sites: Sites): Call[] {
  return new CallFinder(grammar, sites).calls;
}
