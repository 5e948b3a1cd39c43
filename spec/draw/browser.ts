import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { findProgram } from "./programs.js";

const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** Gives a function that opens some HTML in Chromium. A test fails if its page throws, or asks for anything. */
export function useBrowser() {
  let browser: Awaited<ReturnType<typeof chromium.launch>>;
  const faults = [];
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findProgram("chromium"), args: OFFLINE });
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());
  return async (html, options = {}) => {
    const page = await browser.newPage({ viewport: { width: 1300, height: 900 }, offline: true, ...options });
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url().startsWith("data:") || faults.push(request.url()));
    await page.setContent(html);
    return page;
  };
}
