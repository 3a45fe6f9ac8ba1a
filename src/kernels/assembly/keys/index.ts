// Numbers keys in the order in which they first come. A key is one or more 64-bit words.
export { numberDirectly, placeDirectly } from './direct.js';
export { findRange, normalizeDoubles, packField, packNulls, unpackField, unpackNulls } from './fields.js';
export { numberText, numberWords, placeText, placeWords } from './hashed.js';
export { collapseRuns, expandRuns } from './runs.js';
export { copyText, describeText, measureText } from './text.js';
