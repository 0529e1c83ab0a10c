const node = globalThis.process as NodeJS.Process | undefined;

/** Node's own modules, named so that no bundler looks for them. Elsewhere, `undefined`. */
export const builtinModule: NodeJS.Process["getBuiltinModule"] | undefined = node?.getBuiltinModule?.bind(node);

/**
 * Where one of the package's files is. `beside` gives its place next to this module, which a bundled server lacks. There, it
 * is the installed package's, as the main script or the working folder finds that.
 */
export function ownFile(name: string, beside: () => URL): URL {
  if (!node || !builtinModule || typeof document !== "undefined") {
    return beside();
  }
  const [files, paths, urls] = [builtinModule("node:fs"), builtinModule("node:path"), builtinModule("node:url")];
  const installed = (from: string) => (): URL =>
    urls.pathToFileURL(builtinModule?.("node:module").createRequire(paths.resolve(from)).resolve(`nsps/${name}`) ?? "");
  for (const place of [beside, installed(node.argv[1] ?? name), installed(name)]) {
    try {
      const url = place();
      if (url.protocol !== "file:" || files.existsSync(url)) {
        return url;
      }
    } catch {
      // A CommonJS bundle has no URL of its own, and the package may be installed only further on.
    }
  }
  throw new Error(`${name} is neither beside this module nor in an installed nsps: pass its place`);
}
