export { schemaTree } from '../types/type-tree.js';
