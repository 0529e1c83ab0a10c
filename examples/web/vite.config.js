import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  build: { chunkSizeWarningLimit: 1500 },
  worker: { format: "es" },
  preview: {
    host: "localhost",
    // These let the worker share memory, so that a superseded learning is stopped. The page works without them.
    headers: { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" },
  },
});
