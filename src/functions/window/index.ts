export * from './offset.js';
export * from './ranking.js';
