const node = globalThis.process as NodeJS.Process | undefined;

/** Node's own modules, named so that no bundler looks for them. Elsewhere, `undefined`. */
export const builtinModule: NodeJS.Process["getBuiltinModule"] | undefined = node?.getBuiltinModule?.bind(node);
