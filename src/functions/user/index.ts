export * from './udf.js';
