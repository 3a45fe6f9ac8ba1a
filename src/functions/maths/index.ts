export * from './bases.js';
export * from './powers.js';
export * from './random.js';
export * from './ranges.js';
export * from './round.js';
export * from './trigonometry.js';
