// Serves the built page on the loopback address, and opens it in Chromium: the one on the PATH, or that named by CHROMIUM.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";
import { preview } from "vite";

const server = await preview({ root: fileURLToPath(new URL("..", import.meta.url)), preview: { port: 0 } });
const [address] = server.resolvedUrls.local;
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
after(() => Promise.all([browser.close(), server.close()]));

/** The page as a person uses it. When the test ends, it must have had no error, and have asked for nothing from elsewhere. */
export async function visit(context, options = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, permissions, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
  await page.context().route(
    (url) => !url.href.startsWith(address),
    (route) => (faults.push(route.request().url()), route.abort()),
  );
  context.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);

  const settled = () => page.locator("#panel[aria-busy=false]").waitFor();
  const cell = (row) => page.locator(`#grid [row-index="${row}"] [col-id=target]`);
  const person = {
    page,
    settled,
    cell,
    text: (id) => page.locator(`#${id}`).textContent(),
    async outputs(count) {
      await settled();
      return Promise.all(Array.from({ length: count }, (_, row) => cell(row).textContent()));
    },
    async press(key) {
      await page.keyboard.press(key);
      await settled();
    },
    async type(row, text) {
      await cell(row).click();
      await page.keyboard.type(text);
      await person.press("Enter");
    },
    /** Fills in the dialog behind a button: with pasted cells, or with a file's name and content. */
    async offer(button, cells, content) {
      await page.click(`#${button}`);
      if (content === undefined) await page.fill("#pasted", cells);
      else await page.setInputFiles("#file", { name: cells, mimeType: "text/csv", buffer: Buffer.from(content) });
      await page.click("#import-open");
    },
    async open(cells, content, button = "open") {
      await person.offer(button, cells, content);
      await page.locator("#import").waitFor({ state: "hidden" });
      await settled();
    },
  };
  await settled();
  return person;
}
