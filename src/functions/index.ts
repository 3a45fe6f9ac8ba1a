/**
 * PySpark's `pyspark.sql.functions`. Importing a file also defines its functions for SQL.
 * @module functions
 */
export * from './generator/explode.js';
