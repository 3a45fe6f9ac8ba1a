let loader: NodeJS.Require | undefined;

/** Finds packages from where this code lies. A bundle in CommonJS form has no `import.meta`. */
export const nodeRequire = (): NodeJS.Require =>
  (loader ??= process.getBuiltinModule('node:module').createRequire(import.meta.url ?? __filename));
