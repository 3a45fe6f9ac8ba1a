import path from 'node:path';

const isExternal = process.env.PLACEMENT === 'external';

export default {
  output: 'standalone',
  outputFileTracingRoot: path.dirname(import.meta.dirname),
  serverExternalPackages: isExternal ? ['flintframe', 'apache-arrow'] : [],
  env: { PLACEMENT: process.env.PLACEMENT },
};
