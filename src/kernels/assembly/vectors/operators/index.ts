// Operators and casts. Of two operands one may be at address 0: it is then a constant, whose words come as arguments.
export { operateOnDoubles, operateOnInts, operateOnLongs } from './arithmetic.js';
export { blend, placesOf, pointAt, scatter } from './branches.js';
export { compareDoubles, compareInts, compareIntsWith, compareLongs, compareScalars, compareTexts } from './compare.js';
export { doublesToDecimals, doublesToWholes, resizeWholes, wholesToDoubles } from './convert.js';
export { addShort, multiplyShort, operateOnDecimals, operateOnEach } from './decimals.js';
export { combineFlags, connect, findRows } from './flags.js';
export { findTexts, findWords } from './members.js';
