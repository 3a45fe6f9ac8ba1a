// Makes the manual's list of functions from their signatures and comments.
import { keywordOf, readFamilies } from './function-signatures.js';

/** The heading of each folder of src/functions, in the order of the page. */
const HEADINGS = {
  basic: 'Columns, literals and sort orders',
  operators: 'Conditions, nulls and operators',
  generator: 'Generators',
  collection: 'Arrays, maps and structs',
  aggregate: 'Aggregates',
  window: 'Windows',
  string: 'Strings',
  maths: 'Mathematics',
  datetime: 'Dates and times',
  json: 'JSON and variants',
  csv: 'CSV',
  misc: 'Hashes, errors and the session',
  user: 'Your own functions',
};

const parameterText = (each) => `${each.isRest ? '...' : ''}${keywordOf(each)}${each.isOptional ? '?' : ''}`;

/** The first sentence of a comment. A full stop between backticks ends none. */
function summaryOf(comment) {
  const text = comment
    .replace(/\* @[^]*|\*\/$|^\/\*\*|^ \*/gm, '')
    .replace(/\{@link (\S+)\}/g, '`$1`')
    .replace(/\s+/g, ' ')
    .trim();
  return /^(?:`[^`]*`|[^`])*?(?:\.(?= |$)|$)/.exec(text)[0].replaceAll('|', '\\|');
}

const rowOf = ({ name, parameters, comment }) =>
  `| \`${name}(${parameters.map(parameterText).join(', ')})\` | ${summaryOf(comment)} |`;

export function functionList() {
  const families = readFamilies().families.filter(({ functions }) => functions.length > 0);
  const unnamed = families.find(({ name }) => !HEADINGS[name]);
  if (unnamed) throw new Error(`The family ${unnamed.name} needs a heading in function-list.js.`);
  const links = Object.values(HEADINGS).map(
    (heading) => `- [${heading}](#${heading.toLowerCase().replaceAll(',', '').replaceAll(' ', '-')})`,
  );
  const sections = Object.entries(HEADINGS).map(([family, heading]) => {
    const { functions } = families.find(({ name }) => name === family);
    const rows = functions.toSorted((a, b) => (a.name < b.name ? -1 : 1)).map(rowOf);
    return [`## ${heading}`, '', '| Function | Summary |', '| - | - |', ...rows].join('\n');
  });
  return [links.join('\n'), ...sections].join('\n\n');
}
