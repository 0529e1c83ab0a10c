// Types the same cells into a short table and a long one, and prints the longest time for which the page did not answer.

import { test } from "node:test";

import { visit } from "../../examples/web/tests/browser.js";

const KEY_MILLISECONDS = 120;

/** In the page: the longest wait of a timer that is always due. */
function watch() {
  let last = performance.now();
  globalThis.longest = 0;
  setInterval(() => {
    globalThis.longest = Math.max(globalThis.longest, performance.now() - last);
    last = performance.now();
  });
}

for (const count of [100, 100_000]) {
  test(`${count} rows`, async (context) => {
    const { page, open, cell, settled } = await visit(context);
    await open(
      "lots.csv",
      ["Lot,Bay", ...Array.from({ length: count }, (_, row) => `lot ${row},bay ${row % 7}`)].join("\n"),
    );
    await cell(0).click();
    await page.evaluate(watch);
    await page.keyboard.type("LOT 0 (0)\nLOT 1 (1)\nLOT 2 [2]\nLOT 3 [3]\n", { delay: KEY_MILLISECONDS });
    await settled();
    context.diagnostic(`longest pause: ${Math.round(await page.evaluate(() => globalThis.longest))} ms`);
  });
}
