import './comparison.js';
import './logic.js';
import './membership.js';

export * from './arithmetic.js';
export * from './bitwise.js';
export * from './conditional.js';
export * from './predicates.js';
export * from './sign.js';
