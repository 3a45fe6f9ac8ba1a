export { beginSort, continueSort, finishSort } from './sort.js';
export { beginTop, judgeRows, learnRows } from './top.js';
