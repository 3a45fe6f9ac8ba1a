// What a build offers its users, as lines of text. A later build must give every line that a released one gave.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const ENTRIES = {
  flintframe: 'index',
  'flintframe/functions': 'functions/index',
  'flintframe/testing': 'testing/index',
};
/** Their defaults depend on the machine. */
const VARYING_SETTINGS = ['spark.sql.session.timeZone', 'flintframe.memoryBudget'];

const isPublic = (declaration) =>
  !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
  !ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === 'internal') &&
  !declaration.getSourceFile().fileName.includes('node_modules');

/** Exports, types among them, with their members and each count of arguments that they take. */
function declaredIn(root) {
  const fileOf = (entry) => path.join(root, 'src', `${entry}.ts`);
  const options = { strict: true, target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.NodeNext, types: [] };
  const program = ts.createProgram(Object.values(ENTRIES).map(fileOf), options);
  const checker = program.getTypeChecker();

  function lineOf(name, symbol) {
    const counts = checker
      .getTypeOfSymbol(symbol)
      .getCallSignatures()
      .flatMap(({ parameters, minArgumentCount, declaration }) => {
        const most = declaration && ts.hasRestParameter(declaration) ? 9 : parameters.length;
        return Array.from({ length: most - minArgumentCount + 1 }, (_, i) => minArgumentCount + i);
      });
    return counts.length > 0 ? [...new Set(counts)].map((count) => `${name}(${count})`) : [name];
  }
  const membersOf = (prefix, type) =>
    type
      .getProperties()
      .filter(({ name, declarations }) => /^[a-z]/i.test(name) && (declarations?.some(isPublic) ?? true))
      .flatMap((member) => lineOf(prefix + member.name, member));

  return Object.entries(ENTRIES).flatMap(([entry, file]) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(fileOf(file)))).flatMap((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const name = `${entry} ${exported.name}`;
      return [
        ...lineOf(name, symbol),
        ...(symbol.flags & ts.SymbolFlags.Type ? membersOf(`${name}#`, checker.getDeclaredTypeOfSymbol(symbol)) : []),
        ...(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable)
          ? membersOf(`${name}.`, checker.getTypeOfSymbol(symbol))
          : []),
      ];
    }),
  );
}

export const entryOf = (root, name = 'index') => import(path.join(root, 'dist', `${name}.js`));

async function valuesIn(root) {
  const lists = Object.entries(ENTRIES).map(async ([entry, file]) =>
    Object.entries(await entryOf(root, file.split('/')[0])).map(([name, value]) => `${typeof value} ${entry} ${name}`),
  );
  return (await Promise.all(lists)).flat();
}

/** Every setting that the source names, with its default where `conf.get` has one. */
function settingsIn(root, spark) {
  const files = fs.readdirSync(path.join(root, 'src'), { recursive: true }).filter((name) => name.endsWith('.ts'));
  const source = files.map((name) => fs.readFileSync(path.join(root, 'src', name), 'utf8')).join('');
  return [...source.matchAll(/'((?:spark|flintframe)\.[\w.]+\w)'/g)].flatMap(([, key]) => {
    const initial = VARYING_SETTINGS.includes(key) ? undefined : spark.conf.get(key, undefined);
    return [`setting ${key}`, ...(initial === undefined ? [] : [`setting ${key}=${initial}`])];
  });
}

function flagsIn(root) {
  const help = execFileSync(process.execPath, [path.join(root, 'dist/cli.js'), '--help'], { encoding: 'utf8' });
  return [...help.matchAll(/^ +((?:-\w, )?--[\w-]+|flintframe \w+)/gm)].map(([, flag]) => `command ${flag}`);
}

export async function surfaceOf(root) {
  const spark = (await entryOf(root)).SparkSession.builder.create();
  const lines = [
    ...declaredIn(root),
    ...(await valuesIn(root)),
    ...settingsIn(root, spark),
    ...spark.catalog.listFunctions().map(({ name }) => `sql ${name}`),
    ...flagsIn(root),
  ];
  return [...new Set(lines)].sort();
}

/** `f(1)` and `f(2)` share a line in the file: `f(1,2)`. */
export function packed(lines) {
  const counts = new Map();
  for (const line of lines) {
    const [, name, count] = /^(.*?)(?:\((\d)\))?$/.exec(line);
    counts.set(name, [...(counts.get(name) ?? []), ...(count ?? [])]);
  }
  return [...counts].map(([name, own]) => (own.length > 0 ? `${name}(${own})\n` : `${name}\n`)).join('');
}

export const unpacked = (text) =>
  text
    .trimEnd()
    .split('\n')
    .flatMap((line) => {
      const [, name, counts] = /^(.*?)(?:\(([\d,]+)\))?$/.exec(line);
      return counts?.split(',').map((count) => `${name}(${count})`) ?? [name];
    });
