import path from 'node:path';
import { counted } from '../print.js';
import { race } from '../race.js';
import { warehouseFolder } from './data.js';
import { DECISIONS } from './queries.js';

export async function raceDecisions(chosen, settings) {
  const folder = await warehouseFolder(settings.size);
  console.log(`\nDecision support, ${counted(3 * settings.size)} flights`);
  await race(
    { script: path.join(import.meta.dirname, 'script.js'), folder, groups: { decisions: DECISIONS } },
    chosen,
    settings,
  );
}
