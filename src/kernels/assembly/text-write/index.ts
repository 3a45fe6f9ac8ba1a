// Kernels that turn columns into text, and join those texts into records and lists.
//
// The texts of a column lie end to end: `ends[row]` is the address at which a row's begins, and `ends[row + 1]` where it
// ends. Row -1 holds the text of a null. A kernel goes on from `row`, and returns the first row that it cannot write.
export { bounds, lists, rebase, records } from './join.js';
export { scalars, seconds } from './scalars.js';
export { strings } from './strings.js';
