import assert from "node:assert/strict";
import { test } from "node:test";

import { STREETS, visit } from "./browser.js";

test("in Firefox, a table is opened, filled, completed, corrected and undone", async (context) => {
  const { page, open, type, outputs, press } = await visit(context, { engine: "firefox" });
  await open(STREETS);
  await type(0, "4 Willow Row");
  await page.keyboard.type("17 O");
  await page.locator(".editor .rest >> text=ak Hill").waitFor();
  await press("Tab");
  await type(2, "elm rise 6", 0);
  assert.deepEqual(await outputs(4), ["4 Willow Row", "17 Oak Hill", "6 Elm Rise", "120 Yew Court"]);
  assert.equal(await page.locator("#grid .typed").count(), 2);
  await press("Control+z");
  assert.equal((await outputs(3))[2], "9 Ash Lane");
});
