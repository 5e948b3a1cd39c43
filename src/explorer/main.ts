import { findExplorers } from "./dom.js";
import { Page } from "./page.js";

// A page may hold several explorers, each with a copy of this script. One that has started has taken its data out.
for (const root of findExplorers()) {
  const data = root.querySelector('script[type="application/json"]')?.textContent;
  if (!data) continue;
  new Page(root, JSON.parse(data));
  if (root.parentElement === document.body && document.activeElement === document.body) {
    root.focus({ preventScroll: true });
  }
}
