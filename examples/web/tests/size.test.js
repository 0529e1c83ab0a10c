import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { brotliCompressSync } from "node:zlib";

test("the whole page, library included, is at most 3.5 MB in Brotli", (context) => {
  const entries = readdirSync(join(import.meta.dirname, "../dist"), { recursive: true, withFileTypes: true });
  let total = 0;
  for (const file of entries.filter((entry) => entry.isFile())) {
    const bytes = brotliCompressSync(readFileSync(join(file.parentPath, file.name))).length;
    context.diagnostic(`${file.name}: ${bytes} bytes`);
    total += bytes;
  }
  assert.ok(entries.some((file) => file.name.endsWith(".wasm")));
  assert.ok(total <= 3.5e6, `${total} bytes`);
});
