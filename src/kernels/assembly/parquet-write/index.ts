// Kernels that turn the levels and values of one column into the contents of Parquet pages.
export { boundNumbers, boundTexts } from './bounds.js';
export { codeNumbers, codeTexts } from './dictionary.js';
export { closeLevels, countValues, slotsHolding } from './levels.js';
export { textsWithin, toBigEndian, writeTexts } from './plain.js';
export { writeBooleans, writeIds, writeLevels } from './runs.js';
