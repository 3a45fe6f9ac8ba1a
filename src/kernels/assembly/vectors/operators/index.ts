// Operators and casts. Of two operands one may be at address 0: it is then a constant, whose words come as arguments.
export { operateOnDoubles, operateOnInts, operateOnLongs } from './arithmetic.js';
export { blend, placesOf, pointAt, scatter } from './branches.js';
export { compareDoubles, compareInts, compareIntsWith, compareLongs, compareScalars, compareTexts } from './compare.js';
export { doublesToDecimals, doublesToWholes, resizeWholes, wholesToDoubles } from './convert.js';
export { operateOnDecimals } from './decimals.js';
export { combineFlags, connect, findRows } from './flags.js';
export { findTexts, findWords } from './members.js';
// These are exported only to stay functions of their own, so that V8 compiles just those that are used.
export { operateOnEach } from './decimals.js';
export { addShort, multiplyShort } from './short-decimals.js';
