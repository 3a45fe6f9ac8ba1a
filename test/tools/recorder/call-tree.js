// Runs a JavaScript case against stand-ins that only note each call. The resulting tree is replayed in Python.
import { evaluate, FILE_HELPERS } from '../../harness/script.js';

const TREE = Symbol('tree');

const standIn = (tree) =>
  new Proxy(function () {}, {
    get: (_, key) => (key === TREE ? tree : typeof key === 'string' ? standIn(['get', tree, key]) : undefined),
    apply: (_, __, args) => standIn(['call', tree, args.map(treeOf)]),
    construct: (_, args) => standIn(['call', tree, args.map(treeOf)]),
  });

let parameterCount = 0;

function treeOf(value) {
  if (value?.[TREE]) return value[TREE];
  if (typeof value === 'function') {
    const parameters = Array.from({ length: value.length }, () => `parameter ${parameterCount++}`);
    return ['lambda', parameters, treeOf(value(...parameters.map((name) => standIn(['name', name]))))];
  }
  if (typeof value === 'bigint') return ['int', String(value)];
  if (typeof value === 'number' && Object.is(value, -0)) return ['float', '-0'];
  if (typeof value === 'number') return [Number.isSafeInteger(value) ? 'int' : 'float', String(value)];
  if (value === null || typeof value !== 'object') return ['value', value ?? null];
  if (Array.isArray(value)) return ['list', value.map(treeOf)];
  if (value instanceof Date) return ['date', value.getTime()];
  if (value instanceof Uint8Array) return ['bytes', [...value]];
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return [value instanceof Map ? 'map' : 'object', entries.map((entry) => entry.map(treeOf))];
}

const scope = new Proxy(FILE_HELPERS, {
  has: (_, name) => !(name in globalThis),
  get: (helpers, name) => (typeof name === 'string' ? (helpers[name] ?? standIn(['name', name])) : undefined),
});

export const callTreeOf = (code) => treeOf(evaluate(code, scope));
