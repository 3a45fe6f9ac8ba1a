export { beginSort, continueSort, finishSort } from './sort.js';
export { beginTop, flagRows, judgeRows, learnRows } from './top.js';
