// Rules for the source tree as a whole.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { raisedConditions, SOURCE_FOLDER, sourceFiles } from './tools/source-files.js';

/** A folder imports only from itself, its own layer and the layers before it. */
const LAYERS = [
  ['errors'],
  ['settings', 'platform', 'types'],
  ['values'],
  ['kernels'],
  ['vector'],
  ['plan'],
  ['threads'],
  ['sql', 'storage'],
  ['rows', 'arrow'],
  ['expressions'],
  ['formats', 'column'],
  ['functions', 'sources'],
  ['analyzer', 'optimizer'],
  ['engine'],
  ['display', 'connect'],
  ['local'],
  ['api'],
  ['index.ts', 'testing', 'cli'],
];

const nameOf = (file) => path.relative(SOURCE_FOLDER, file).replaceAll(path.sep, '/');
const folderOf = (name) => name.split('/')[0];
const layerOf = (name) => LAYERS.findIndex((folders) => folders.includes(folderOf(name)));

const imports = sourceFiles().flatMap((file) =>
  [...fs.readFileSync(file, 'utf8').matchAll(/^(?:import|export)( type)?(?:[\s\w$*,{}]*from)? '([^']+)';/gm)].map(
    ([, type, target]) => ({
      from: nameOf(file),
      to: target.startsWith('.') ? nameOf(path.resolve(file, '..', target.replace(/\.js$/, '.ts'))) : target,
      isLocal: target.startsWith('.'),
      isType: Boolean(type),
    }),
  ),
);
const localImports = imports.filter(({ isLocal }) => isLocal);
const asText = (edges) => edges.map(({ from, to }) => `${from} → ${to}`);

function findCycles(edges) {
  const [cycles, finished] = [[], new Set()];
  function visit(node, trail) {
    if (trail.includes(node)) cycles.push([...trail.slice(trail.indexOf(node)), node].join(' → '));
    else if (!finished.has(node)) {
      for (const { to } of edges.filter(({ from }) => from === node)) visit(to, [...trail, node]);
      finished.add(node);
    }
  }
  for (const { from } of edges) visit(from, []);
  return [...new Set(cycles)];
}

test('every folder has a layer', () => {
  expect(sourceFiles().filter((file) => layerOf(nameOf(file)) < 0)).toEqual([]);
});

test('imports run one way', () => {
  expect(asText(localImports.filter(({ from, to }) => layerOf(to) > layerOf(from)))).toEqual([]);
});

test('no modules load each other in a cycle', () => {
  expect(findCycles(localImports.filter(({ isType }) => !isType))).toEqual([]);
});

test('no folders of one layer depend on each other in a cycle', () => {
  const folderImports = localImports
    .filter(({ from, to }) => layerOf(from) === layerOf(to) && folderOf(from) !== folderOf(to))
    .map(({ from, to }) => ({ from: folderOf(from), to: folderOf(to) }));
  expect(findCycles(folderImports)).toEqual([]);
});

test('no two kernels of the vectors module share a name, since one would hide the other', () => {
  const folder = path.join(SOURCE_FOLDER, 'kernels/assembly/vectors');
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => fs.readFileSync(path.join(folder, file), 'utf8').match(/(?<=^export function )\w+/gm) ?? []);
  expect(names.filter((name, i) => names.indexOf(name) !== i)).toEqual([]);
});

test("only the platform folder and the command load Node's modules", () => {
  const nodeImports = imports.filter(({ to, isType }) => to.startsWith('node:') && !isType);
  expect(asText(nodeImports.filter(({ from }) => !['platform', 'cli'].includes(folderOf(from))))).toEqual([]);
});

test('whatever a module exports is used by another, or is public', () => {
  const texts = new Map(sourceFiles().map((file) => [nameOf(file), fs.readFileSync(file, 'utf8')]));
  const words = [...texts].map(([name, text]) => ({ name, has: new Set(text.match(/\w+/g)) }));
  const passedOn = new Set(
    [...texts].flatMap(([name, text]) =>
      [...text.matchAll(/^export (?:type )?\* from '(.+)\.js'/gm)].map(([, to]) =>
        path.posix.join(name, '..', `${to}.ts`),
      ),
    ),
  );
  const unused = [...texts]
    .filter(([name]) => !passedOn.has(name) && !/(index|twins)\.ts$/.test(name))
    .flatMap(([name, text]) =>
      [...text.matchAll(/^export (?:abstract |async )?\w+\*? (\w+)/gm)]
        .filter(([, word]) => !words.some((other) => other.name !== name && other.has.has(word)))
        .map(([, word]) => `${name}: ${word}`),
    );
  expect(unused).toEqual([]);
});

test('every condition has a SQLSTATE (else run `npm run sql-states`)', () => {
  const table = fs.readFileSync(path.join(SOURCE_FOLDER, 'errors/sql-states.ts'), 'utf8');
  const listed = new Set(table.match(/\w+/g));
  expect([...raisedConditions().keys()].filter((condition) => !listed.has(condition))).toEqual([]);
});

test('the lock file names no registry', () => {
  expect(fs.readFileSync(path.join(SOURCE_FOLDER, '../package-lock.json'), 'utf8')).not.toContain('"resolved"');
});
