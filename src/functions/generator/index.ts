export * from './explode.js';
