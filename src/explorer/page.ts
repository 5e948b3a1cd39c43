import { readForest } from "../forest/json/read-forest.js";
import type { Place } from "../forest/narrowing/locate.js";
import type { ExplorerData } from "../forest/pictures/explorable.js";
import { make } from "./dom.js";
import { Exploration } from "./exploration.js";
import { headerPane } from "./header-pane.js";
import { buttonFor, KEY_HELP, placeFor } from "./keys.js";
import { LISTED_ALTERNATIVES, selectionPane } from "./selection-pane.js";
import { LISTED_SPANS, spansPane } from "./spans-pane.js";
import { treePane } from "./tree-pane.js";
import type { View } from "./view.js";

/** The elements whose scrolling outlasts a redrawing. */
const SCROLLERS = [".spans", ".tree .picture"];
/** A tree of more pixels than this takes the page's whole width, and the spans go beneath it. */
const WIDE_TREE = 1000;

/** One explorer within its element. It is drawn anew after each change, and hears only the keys pressed within it. */
export class Page implements View {
  readonly exploration: Exploration;
  readonly listed = { spans: LISTED_SPANS, alternatives: LISTED_ALTERNATIVES };
  private readonly body = make("div");
  /** Tells a screen reader what changed. It must outlast the redrawing to be heard. */
  private readonly status = make("p");
  /** The first tree settles it, so that no button moves away from the pointer. */
  private isWide: boolean | undefined;

  constructor(
    private readonly root: HTMLElement,
    private readonly data: ExplorerData,
  ) {
    this.exploration = new Exploration(readForest(data.forest));
    this.status.setAttribute("role", "status");
    this.status.style.cssText = "position: absolute; clip-path: inset(50%)";
    this.draw();
    root.tabIndex = 0;
    root.replaceChildren(this.status, this.body);
    root.addEventListener("keydown", (event) => this.press(event));
  }

  readonly act = (change: () => void) => () => {
    const { selected } = this.exploration;
    const focused = document.activeElement instanceof HTMLElement ? document.activeElement.dataset.name : undefined;
    const scrolls = SCROLLERS.map((selector) => {
      const scroller = this.root.querySelector(selector);
      return { left: scroller?.scrollLeft, top: scroller?.scrollTop };
    });
    change();
    if (this.exploration.selected !== selected) this.listed.alternatives = LISTED_ALTERNATIVES;
    this.draw();
    for (const [at, selector] of SCROLLERS.entries()) this.root.querySelector(selector)?.scrollTo(scrolls[at]);
    (this.enabledButton(focused) ?? this.root).focus({ preventScroll: true });
  };

  readonly select = (place: Place) => {
    this.act(() => {
      this.exploration.selected = place;
    })();
    this.root
      .querySelector(".selection .alternative, .selection:not(:has(.alternative))")
      ?.scrollIntoView({ block: "nearest" });
  };

  private draw(): void {
    const panes = make("div.panes", spansPane(this), treePane(this), selectionPane(this));
    this.isWide ??= Number(panes.querySelector(".tree svg")?.getAttribute("width")) > WIDE_TREE;
    panes.classList.toggle("wide", this.isWide);
    this.body.replaceChildren(make("div.stack", headerPane(this, this.data.notes), panes, make("p.faint", KEY_HELP)));
    const headings = this.body.querySelectorAll(".count, .place, .selection h2");
    this.status.textContent = Array.from(headings, (heading) => heading.textContent).join(". ");
  }

  private press(event: KeyboardEvent): void {
    const pressed = this.enabledButton(buttonFor(event));
    const place = placeFor(event, this.exploration);
    if (pressed === undefined && place === undefined) return;
    event.preventDefault();
    if (place === undefined) {
      pressed?.click();
      return;
    }
    this.select(place);
    if (event.key.startsWith("Arrow")) this.root.querySelector<HTMLElement>('.spans [aria-current="true"]')?.focus();
  }

  private enabledButton(name: string | undefined): HTMLElement | undefined {
    if (name === undefined) return undefined;
    return this.root.querySelector<HTMLElement>(`button[data-name="${name}"]:enabled`) ?? undefined;
  }
}
