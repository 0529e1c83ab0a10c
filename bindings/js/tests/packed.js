// Packs the package, installs it in a project elsewhere, and fills a column there: in Node, and in Chromium through Vite,
// esbuild and webpack.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";

import * as esbuild from "esbuild";
import { chromium } from "playwright-core";
import { build, createServer, preview } from "vite";
import webpack from "webpack";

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

/** Serves a folder with a page that runs its `fill.js`. */
function served(folder) {
  const page = '<!doctype html><link rel="icon" href="data:," /><script type="module" src="./fill.js"></script>';
  writeFileSync(join(root, folder, "index.html"), page);
  return preview({ ...settings, build: { outDir: folder } });
}

const bundled = (options) => esbuild.build({ absWorkingDir: root, bundle: true, logLevel: "error", ...options });

test("through esbuild, in a browser without Symbol.dispose", async (context) => {
  const entryPoints = { fill: "./placed.js", worker: "nsps/worker.js", nsps: "nsps/nsps.wasm" };
  const banner = {
    js: `{
      const own = Symbol;
      globalThis.Symbol = new Proxy((name) => own(name), { get: (_, key) => key == "dispose" ? undefined : own[key] });
    }`,
  };
  const define = { "Symbol.dispose": "undefined" };
  await bundled({
    entryPoints,
    outdir: "es",
    format: "esm",
    target: "es2022",
    loader: { ".wasm": "copy" },
    banner,
    define,
  });
  assert.equal(await printedAt(context, await served("es")), FILLED);
});

test("in a bundled server, of either kind of module", async () => {
  for (const [format, outfile] of [
    ["esm", "server/main.mjs"],
    ["cjs", "server/main.cjs"],
  ]) {
    await bundled({ entryPoints: ["./server.js"], platform: "node", format, outfile });
    assert.equal(run(tmpdir(), process.execPath, join(root, outfile)), FILLED);
  }
});

test("through webpack", async (context) => {
  await esbuild.build({ absWorkingDir: root, entryPoints: ["fill.ts"], outfile: "plain.js", target: "es2022" });
  const output = {
    path: join(root, "pack"),
    filename: (file) => (file.chunk.name ? "fill.js" : "[id].js"),
    publicPath: "/",
  };
  const stats = await promisify(webpack)({
    context: root,
    entry: "./plain.js",
    mode: "production",
    performance: false,
    output,
  });
  assert.deepEqual([...stats.compilation.errors, ...stats.compilation.warnings], []);
  assert.equal(await printedAt(context, await served("pack")), FILLED);
});
