export * from './digest.js';
export * from './hash.js';
export * from './raise.js';
export * from './session.js';
