import { describe, expect, it } from "vitest";
import { readGrammar } from "../../src/formats/read-grammar.js";
import { Parser } from "../../src/parser/parser.js";
import { useBrowser } from "../draw/browser.js";
import { HOSTILE, hostileParsing } from "../draw/pictures.js";
import { bracketsOf, forestOf, TELESCOPE, telescope } from "../forest/cases.js";
import { describeShared, readShared } from "../support/shared.js";

const open = useBrowser();
const FIVE = forestOf(TELESCOPE, "John saw Mary with a telescope with a saw");

const count = (page) => page.locator("h1").textContent();
const brackets = (page) => page.locator(".brackets").textContent();
const click = (page, name) => page.getByRole("button", { name, exact: true }).first().click();

/** Pastes the clipboard into a new field, as a reader would. */
async function pasted(page) {
  await page.evaluate(() => document.body.appendChild(document.createElement("textarea")).focus());
  await page.keyboard.press("ControlOrMeta+V");
  return page.locator("textarea").inputValue();
}

describe("the explorer", () => {
  it("shows the count and the sentence, and steps through the trees", async () => {
    const page = await open(FIVE.toHTML());
    expect(await count(page)).toBe("5 trees");
    expect(await page.locator(".sentence").textContent()).toContain("John saw Mary with a telescope with a saw");
    const seen = [await brackets(page)];
    for (let step = 1; step < 5; step++) {
      await click(page, "Next →");
      seen.push(await brackets(page));
    }
    expect(seen).toEqual(bracketsOf(FIVE));
    expect(await page.getByRole("button", { name: "Next →" }).isDisabled()).toBe(true);
  });

  it("lists the ambiguous spans, and sets a span's alternatives side by side", async () => {
    const page = await open(FIVE.toHTML());
    expect(await page.locator(".spans li").count()).toBe(FIVE.ambiguities().length);
    await page.locator(".spans button", { hasText: "NP" }).click();
    expect(await page.locator("mark").textContent()).toBe("Mary with a telescope with a saw");
    const [left, right, ...others] = await Promise.all(
      (await page.locator(".alternative").all()).map((card) => card.boundingBox()),
    );
    expect([left.y, left.x + left.width < right.x, others]).toEqual([right.y, true, []]);
  });

  it("keeps, rules out and undoes, down to one parse that can be copied", async () => {
    const page = await open(FIVE.toHTML());
    await page.locator(".spans button", { hasText: "NP" }).click();
    await click(page, "Rule out");
    expect(await count(page)).toBe("3 trees");
    await click(page, "Undo");
    expect(await count(page)).toBe("5 trees");
    await click(page, "Keep");
    expect(await count(page)).toBe("2 trees");
    await page.locator(".tree [data-key]", { hasText: /^NP$/ }).nth(2).click();
    expect(await page.locator("mark").textContent()).toBe("Mary with a telescope");
    await click(page, "Rule out");
    expect(await count(page)).toBe("1 tree");
    await click(page, "Copy brackets");
    await page.getByRole("button", { name: "Copied" }).waitFor();
    expect(await pasted(page)).toBe(String(FIVE.require("NP", 2, 9).forbid("NP", 2, 6).onlyTree()));
    await click(page, "Start again");
    expect(await count(page)).toBe("5 trees");
  });

  it("works by keyboard alone", async () => {
    const page = await open(FIVE.toHTML());
    const after = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
      return page.getByRole("status").textContent();
    };
    expect(await after("ArrowRight", "ArrowRight", "ArrowLeft")).toContain("Tree 2 of 5");
    expect(await after("ArrowDown", "k")).toMatch(/^2 trees/);
    expect(await after("2")).toMatch(/^1 tree/);
    expect(await after("u", "u", "x")).toMatch(/^3 trees/);
    expect(await after("Control+z", "[", "[")).toMatch(/^5 trees.*V “saw”|^5 trees.*VP “saw Mary/);
    expect(await after("y")).toMatch(/^2 trees/);
    expect(await after("t")).toMatch(/^1 tree/);
    await page.getByRole("button", { name: "Undo" }).focus();
    expect(await after("Tab", "Enter")).toMatch(/^5 trees/);
  });

  it("says how likely each alternative is, where there are weights", async () => {
    const page = await open(forestOf("S -> A [0.75] | B [0.25]\nA -> 'a'\nB -> 'a'", "a").toHTML());
    expect(await page.locator(".alternative b").allTextContents()).toEqual(["75% likely", "25% likely"]);
  });

  it("narrows a cyclic forest, and says what it leaves out", async () => {
    const page = await open(forestOf("S -> A | B\nA -> B | 'a'\nB -> A | 'a'", "a").toHTML());
    expect(await count(page)).toBe("4 trees");
    expect(await page.locator(".notes").textContent()).toContain("infinitely many trees");
    for (let step = 0; step < 2; step++) await click(page, "Choose");
    expect(await count(page)).toBe("1 tree");
  });

  it("keeps words and names as text", async () => {
    const forest = hostileParsing().forest();
    const page = await open(forest.toHTML());
    expect((await page.locator(".sentence").textContent()).trim()).toBe(HOSTILE.join(" "));
    expect(await page.locator(".tree text").allTextContents()).toEqual(expect.arrayContaining(HOSTILE));
    expect(await brackets(page)).toBe(String(forest.tree()));
  });

  it("shows the forest's picture where scripts do not run", async () => {
    const page = await open(telescope().toHTML(), { javaScriptEnabled: false });
    expect(await page.locator("svg circle").count()).toBe(2);
  });

  it("leaves another explorer on its page alone", async () => {
    const page = await open(telescope().toHTML() + FIVE.toHTML());
    await page.getByRole("button", { name: "Yes" }).last().click();
    await page.keyboard.press("y");
    expect(await page.locator("h1").allTextContents()).toEqual(["2 trees", "1 tree"]);
  });

  it("runs in the frame of a notebook's output", async () => {
    const page = await open(FIVE._toMime()["text/html"] + telescope()._toMime()["text/html"]);
    await page.getByText("Explore the trees").first().click();
    const frame = page.frameLocator("iframe").first();
    await click(frame, "Keep this tree");
    expect(await count(frame)).toBe("1 tree");
    expect(await page.locator("img").evaluateAll((images) => images.map((image) => image.naturalWidth > 100))).toEqual([
      true,
      true,
    ]);
  });
});

describeShared("data/atis", "the explorer on ATIS", () => {
  it("narrows the sentence with the most parses to one by its questions", async () => {
    const [, sentence] = /^36122 : (.*)$/m.exec(readShared("data/atis/atis_sentences.txt").toString());
    const forest = new Parser(readGrammar(readShared("data/atis/atis.cfg"))).parse(sentence).forest();
    const page = await open(forest.toHTML());
    expect(await count(page)).toBe("36,122 trees");
    expect(await page.locator(".tree .picture").evaluate((pane) => pane.scrollWidth - pane.clientWidth)).toBe(0);
    for (let answers = 0; answers < 25; answers++) await page.keyboard.press(answers % 2 === 0 ? "y" : "n");
    expect(await count(page)).toBe("1 tree");
    expect(forest.has(await brackets(page))).toBe(true);
  });
});

describeShared("data/treebank", "the explorer on a treebank's grammar", () => {
  it("prunes a sentence of 40 tags, says so, and starts from the best tree", async () => {
    const sentences = readShared("data/treebank/sentences.txt").toString().split("\n");
    const tags = sentences.map((line) => line.split(" ")).find(({ length }) => length === 40);
    const forest = new Parser(readGrammar(readShared("data/treebank/tags.pcfg"))).parse(tags).forest();
    const page = await open(forest.toHTML());
    expect(await page.locator(".notes").textContent()).toMatch(/pruned .* posterior of/);
    expect(await brackets(page)).toBe(String(forest.tree()));
    for (const name of ["No", "Next →", "Keep this tree"]) await click(page, name);
    expect(await count(page)).toBe("1 tree");
    expect(forest.has(await brackets(page))).toBe(true);
  });
});
