// Packs the package, installs it in a project elsewhere, and fills a column there: in Node, and in Chromium through Vite.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import { chromium } from "playwright-core";
import { build, createServer, preview } from "vite";

const FILLED = "Oak Hill, OAK";
const source = join(import.meta.dirname, "..");
const root = mkdtempSync(join(tmpdir(), "nsps-"));
const run = (cwd, command, ...words) => execFileSync(command, words, { cwd, encoding: "utf8" }).trim();
after(() => rmSync(root, { recursive: true }));

cpSync(join(source, "tests/project"), root, { recursive: true });
writeFileSync(join(root, "package.json"), JSON.stringify({ type: "module" }));
const archive = run(source, "npm", "pack", "--silent", "--pack-destination", root);
run(root, "npm", "install", "--silent", "--offline", `./${archive}`);

async function printedAt(context, server) {
  const executablePath = process.env.CHROMIUM ?? run(root, "which", "chromium");
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  context.after(() => Promise.all([browser.close(), server.close()]));
  const page = await browser.newPage();
  const failed = new Promise((_, reject) => page.on("pageerror", reject));
  const printed = page.waitForEvent("console", (message) => message.type() === "log");
  await page.goto(server.resolvedUrls.local[0]);
  return (await Promise.race([printed, failed])).text();
}

test("in Node, with its types checked", () => {
  const options = ["--strict", "--module", "nodenext", "--target", "es2022", "--outDir", "out"];
  run(root, join(source, "node_modules/.bin/tsc"), ...options, "fill.ts");
  assert.equal(run(root, process.execPath, "out/fill.js"), FILLED);
});

const loopback = { host: "localhost", port: 0 };
const settings = { root, logLevel: "error", preview: loopback, server: loopback };

test("in a bundle", async (context) => {
  await build(settings);
  assert.equal(await printedAt(context, await preview(settings)), FILLED);
});

test("in the bundler's development server", async (context) => {
  assert.equal(await printedAt(context, await (await createServer(settings)).listen()), FILLED);
});
