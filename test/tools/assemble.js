import { readFileSync } from 'node:fs';
import loadWabt from 'wabt';

const wabt = await loadWabt();

/** A `.wat` file as a JavaScript module whose default export is its WebAssembly bytes. */
export function assemble(file) {
  const module = wabt.parseWat(file, readFileSync(file, 'utf8'));
  module.validate();
  return `export default new Uint8Array([${module.toBinary({ write_debug_names: true }).buffer}]);`;
}
