// Makes the manual's tables of options from the comments in src/formats/options, which editors show too.
import path from 'node:path';
import ts from 'typescript';
import { SOURCE_FOLDER } from './source-files.js';

const FILES = ['read.ts', 'write.ts'].map((name) => path.join(SOURCE_FOLDER, 'formats/options', name));

/** The options that most people look for. The rest follow in the order of their types. */
const FIRST = {
  Csv: ['header', 'inferSchema', 'schema', 'sep', 'delimiter', 'quote', 'escape', 'nullValue'],
  Json: ['schema'],
};

/** The options of each interface, inherited ones too, with their comments. */
function readInterfaces() {
  // Names and comments need none of the types that the files import.
  const program = ts.createProgram(FILES, { noLib: true, types: [], module: ts.ModuleKind.NodeNext });
  const checker = program.getTypeChecker();
  const optionOf = (symbol) => ({
    name: symbol.name,
    comment: ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/\s+/g, ' '),
  });
  const declarations = FILES.flatMap((file) =>
    program.getSourceFile(file).statements.filter(ts.isInterfaceDeclaration),
  );
  return new Map(
    declarations.map((node) => [node.name.text, checker.getTypeAtLocation(node).getProperties().map(optionOf)]),
  );
}

function rowOf({ name, comment, use }) {
  const [, effect, initial] = /^(.*) Default: (.*)\.$/.exec(comment) ?? [];
  if (effect) return `| \`${name}\` | ${use} | ${initial} | ${effect} |`;
  if (comment.startsWith('Another name for')) return `| \`${name}\` | ${use} | | ${comment} |`;
  throw new Error(`The comment of the option ${name} must end with its default.`);
}

/** Gives a function from a prefix of the types' names, such as `Csv` or `File`, to its table. */
export function optionTables() {
  const interfaces = readInterfaces();
  const isAmong = (options, { name, comment }) =>
    options.some((each) => each.name === name && each.comment === comment);
  const shared = [...interfaces.get('FileReadOptions'), ...interfaces.get('FileWriteOptions')];
  return (prefix) => {
    const [read, write] = ['Read', 'Write'].map((use) => interfaces.get(`${prefix}${use}Options`));
    const options = [
      ...read.map((option) => ({ ...option, use: isAmong(write, option) ? 'read, write' : 'read' })),
      ...write.filter((option) => !isAmong(read, option)).map((option) => ({ ...option, use: 'write' })),
    ];
    const first = FIRST[prefix] ?? [];
    const rankOf = (option) =>
      first.includes(option.name) ? first.indexOf(option.name) - first.length : Number(isAmong(shared, option));
    const rows = options.sort((a, b) => rankOf(a) - rankOf(b)).map(rowOf);
    return ['| Option | For | Default | Effect |', '| - | - | - | - |', ...rows].join('\n');
  };
}
