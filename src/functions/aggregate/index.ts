import './histogram.js';

export * from './approx-distinct.js';
export * from './bits.js';
export * from './collect.js';
export * from './count.js';
export * from './extremes.js';
export * from './first.js';
export * from './listagg.js';
export * from './mode.js';
export * from './moments.js';
export * from './percentile.js';
export * from './regression.js';
export * from './sum.js';
