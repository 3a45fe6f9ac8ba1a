import './steps.js';

export * from './columns.js';
export * from './context.js';
