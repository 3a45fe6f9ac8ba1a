// The browser build takes each file of this folder in place of its namesake one folder up. This file compiles only
// while the two export the same names, with types that fit.

type Twin<Node, Browser extends Node & Record<Exclude<keyof Browser, keyof Node>, never>> = Browser;

export type Twins = [
  Twin<typeof import('../digests.js'), typeof import('./digests.js')>,
  Twin<typeof import('../gunzip.js'), typeof import('./gunzip.js')>,
  Twin<typeof import('../packages.js'), typeof import('./packages.js')>,
  Twin<typeof import('../platform.js'), typeof import('./platform.js')>,
  Twin<typeof import('../terminal.js'), typeof import('./terminal.js')>,
  Twin<typeof import('../threads.js'), typeof import('./threads.js')>,
];
