// Kernels over the strings of a text window, where a string lies at `base` plus its offset.
export { split } from './split.js';
