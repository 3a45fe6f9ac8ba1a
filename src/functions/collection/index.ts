import './bind-extract.js';

export * from './construct.js';
export * from './sequence.js';
export * from './size.js';
