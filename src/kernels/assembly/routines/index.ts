// Functions of one row, which `expressions/routines` runs over a batch. Each gives the number of rows that it declined.
export { forget, unanswered } from './answers.js';
export * from './build.js';
export * from './casts.js';
export * from './cut.js';
export * from './dates.js';
export * from './intervals.js';
export * from './letter-case.js';
export * from './patterns.js';
export * from './regexp.js';
export * from './round.js';
export { open } from './rows.js';
export * from './search.js';
export * from './split.js';
