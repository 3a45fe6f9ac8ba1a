// nodejs-polars and Arquero are not dependencies. They are found as any package is, or under --peer-modules.
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

/** The package of each peer. PySpark installs itself, and DuckDB is a development dependency. */
export const PEERS = { duckdb: null, polars: 'nodejs-polars', arquero: 'arquero', pyspark: null };

/** The URL to import a peer from, if it is a package to install. */
export function locatePeer(peer, folder) {
  const name = PEERS[peer];
  if (!name) return undefined;
  try {
    const paths = [folder && path.resolve(folder), import.meta.dirname].filter(Boolean);
    return pathToFileURL(createRequire(import.meta.url).resolve(name, { paths })).href;
  } catch (cause) {
    throw new Error(
      `${name} was not found. Run \`npm install --prefix .data/peers ${name}\`, and add --peer-modules .data/peers.`,
      { cause },
    );
  }
}
