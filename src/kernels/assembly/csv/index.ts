// Finds the records and cells of CSV text, and makes columns of them. Anything odd is left to `CsvTokenizer`.
export { copyStrings } from './cells.js';
export { setCellRules, setMarks, setRecordRules } from './dialect.js';
export { findRecords } from './records.js';
export { mapCells } from './sparse.js';
export { parseValues } from './values.js';
