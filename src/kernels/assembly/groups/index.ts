// Adds the window's first `count` rows to the state of their groups. Each tells how many it added, since it stops
// at one that it leaves to the general code.
export { seekGreatest, seekLeast } from './extremes.js';
export { addDoubles, addExactly, countRows } from './totals.js';
export { fetchStates } from './rows.js';
