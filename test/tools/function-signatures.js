// Reads the functions that each family of src/functions exports, with the TypeScript compiler.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { SOURCE_FOLDER } from './source-files.js';

export const FUNCTIONS_FOLDER = path.join(SOURCE_FOLDER, 'functions');
const OPTIONS = { strict: true, target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.NodeNext, types: [] };

const isExported = (declaration) => ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export;
const oneLine = (text) => text.replace(/\s+/g, ' ').replace(/^\| /, '');

/** Underscores let a parameter have a reserved word for its name, or go unused. */
export const keywordOf = ({ name }) => name.replace(/^_|_$/g, '');

/** Each family with its functions and the names of its types, and the file of every type that the functions mention. */
export function readFamilies() {
  const indexOf = (family) => path.join(FUNCTIONS_FOLDER, family, 'index.ts');
  const names = fs.readdirSync(FUNCTIONS_FOLDER).filter((name) => fs.existsSync(indexOf(name)));
  const program = ts.createProgram(names.map(indexOf), OPTIONS);
  const checker = program.getTypeChecker();
  const typeFiles = new Map();
  const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const declarationOf = (reference) => resolved(checker.getSymbolAtLocation(reference.typeName)).declarations[0];

  /** A type as it is written. An alias that is private to its file is spelled out. */
  function textOf(node) {
    if (ts.isTypeReferenceNode(node)) {
      const declaration = declarationOf(node);
      if (isExported(declaration)) typeFiles.set(declaration.name.text, declaration.getSourceFile().fileName);
      else if (ts.isTypeAliasDeclaration(declaration) && !declaration.getSourceFile().isDeclarationFile)
        return textOf(declaration.type);
    }
    let [text, at] = ['', node.getStart()];
    node.forEachChild((child) => {
      text += node.getSourceFile().text.slice(at, child.getStart()) + textOf(child);
      at = child.end;
    });
    return oneLine(text + node.getSourceFile().text.slice(at, node.end));
  }

  /** One parameter, or all that a rest parameter with the type of a tuple stands for. */
  function parametersOf(node) {
    const type = checker.getTypeAtLocation(node);
    if (node.dotDotDotToken && checker.isTupleType(type)) {
      return type.target.labeledElementDeclarations.map((element, i) => ({
        name: element.name.text,
        type: textOf(element.type),
        isOptional: Boolean(type.target.elementFlags[i] & ts.ElementFlags.Optional),
        isInTuple: true,
      }));
    }
    return {
      name: node.name.text,
      type: node.type ? textOf(node.type) : checker.typeToString(checker.getNonNullableType(type)),
      isOptional: Boolean(node.questionToken ?? node.initializer),
      isRest: Boolean(node.dotDotDotToken),
    };
  }

  function functionOf(exported) {
    const symbol = resolved(exported);
    const [{ declaration }] = checker.getTypeOfSymbol(symbol).getCallSignatures();
    if (!declaration.type) throw new Error(`${exported.name} must declare the type of its result.`);
    return {
      name: exported.name,
      localName: symbol.name,
      comment: ts.getJSDocCommentsAndTags(symbol.valueDeclaration)[0]?.getText() ?? '',
      typeParameters: declaration.typeParameters?.map(textOf) ?? [],
      parameters: declaration.parameters.flatMap(parametersOf),
      result: textOf(declaration.type),
    };
  }

  const families = names.sort().map((name) => {
    const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(indexOf(name))));
    const isValue = (symbol) => resolved(symbol).flags & ts.SymbolFlags.Value;
    const types = exports.filter((symbol) => !isValue(symbol)).map((symbol) => symbol.name);
    return { name, functions: exports.filter(isValue).map(functionOf), types };
  });
  return { families, typeFiles };
}
