export * from './collect.js';
export * from './count.js';
export * from './extremes.js';
export * from './first.js';
export * from './sum.js';
