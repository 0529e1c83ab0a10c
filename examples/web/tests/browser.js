// Serves the built page on the loopback address, and opens it in a browser on the PATH, or that named by CHROMIUM or FIREFOX.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

import { chromium, firefox } from "playwright-core";
import { preview } from "vite";

const server = await preview({ root: fileURLToPath(new URL("..", import.meta.url)), preview: { port: 0 } });
const [address] = server.resolvedUrls.local;
const found = (name) => execFileSync("which", [name], { encoding: "utf8" }).trim();
const args = ["--disable-gpu", "--disable-quic"];
const launchers = {
  chromium: () => chromium.launch({ executablePath: found(process.env.CHROMIUM ?? "chromium"), args }),
  firefox: () =>
    firefox.launch({ executablePath: found(process.env.FIREFOX ?? "firefox-esr"), channel: "moz-firefox" }),
};
const launched = {};
after(() => Promise.all([...Object.values(launched).map((browser) => browser.close()), server.close()]));

/** The page as a person uses it. When the test ends, it must have had no error, and have asked for nothing from elsewhere. */
export async function visit(context, { engine = "chromium", isPatient = true, prepare, ...options } = {}) {
  const browser = (launched[engine] ??= await launchers[engine]());
  const permissions = engine === "chromium" ? ["clipboard-read", "clipboard-write"] : [];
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
  await prepare?.(page);
  await page.goto(address, { waitUntil: "domcontentloaded" });
  // Questions are answered with yes, unless a test says otherwise.
  page.on("dialog", (dialog) => {
    person.asked.push(dialog.type());
    return person.agrees ? dialog.accept() : dialog.dismiss();
  });

  const settled = () => page.locator("#panel[aria-busy=false]").waitFor();
  /** By default, in the last new column. */
  const cell = (row, column) =>
    page.locator(
      `#grid [row-index="${row}"] ${column === undefined ? ".ag-cell-first-right-pinned" : `[col-id="${column}"]`}`,
    );
  const person = {
    asked: [],
    agrees: true,
    page,
    settled,
    cell,
    text: (id) => page.locator(`#${id}`).textContent(),
    async outputs(count, column) {
      await settled();
      return Promise.all(Array.from({ length: count }, (_, row) => cell(row, column).textContent()));
    },
    async press(key) {
      await page.keyboard.press(key);
      await settled();
    },
    async type(row, text, column) {
      await cell(row, column).click();
      await page.keyboard.type(text);
      await person.press("Enter");
    },
    async paste(text) {
      await page.evaluate((text) => navigator.clipboard.writeText(text), text);
      await person.press("Control+v");
    },
    async addColumn(name) {
      await page.click("#add-column");
      await page.keyboard.type(`${name}\n`);
      await page.locator(`#notice >> text=first row of ${name}`).waitFor();
    },
    async downloaded() {
      const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
      return readFile(await download.path(), "utf8");
    },
    /** Nothing reaches the worker until the function that this gives is called. */
    async holdTheWorker() {
      await page.evaluate(() => {
        const [post, held] = [Worker.prototype.postMessage, []];
        Worker.prototype.postMessage = function (request) {
          held.push(() => post.call(this, request));
        };
        window.release = () => ((Worker.prototype.postMessage = post), held.forEach((send) => send()));
      });
      return () => page.evaluate(() => window.release());
    },
    /** Fills in the dialog behind a button: with pasted cells, or with a file's name and content. */
    async choose(button, cells, content) {
      await page.click(`#${button}`);
      if (content === undefined) await page.fill("#pasted", cells);
      else await page.setInputFiles("#file", { name: cells, mimeType: "text/csv", buffer: Buffer.from(content) });
    },
    async confirm() {
      await page.click("#import-open");
      await page.locator("#import").waitFor({ state: "hidden" });
      await settled();
    },
    async open(cells, content, button = "open") {
      await person.choose(button, cells, content);
      await person.confirm();
    },
  };
  if (isPatient) await settled();
  return person;
}

export const STREETS = "Street\nwillow row 4\noak hill 17\nash lane 9\nyew court 120\nfir walk 33\nbox road 8";

export async function onStreets(context) {
  const person = await visit(context);
  await person.open(STREETS);
  await person.type(0, "4 Willow Row");
  return person;
}
