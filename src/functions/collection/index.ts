import './bind-extract.js';

export * from './concat.js';
export * from './construct.js';
export * from './element.js';
export * from './extremes.js';
export * from './fold.js';
export * from './map-lambdas.js';
export * from './maps.js';
export * from './membership.js';
export * from './quantifiers.js';
export * from './reshape.js';
export * from './sequence.js';
export * from './sets.js';
export * from './shuffle.js';
export * from './size.js';
export * from './sort.js';
export * from './transform.js';
