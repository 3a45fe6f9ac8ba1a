// A plugin for TypeDoc, which keeps walls of types off the pages of the reference.
import { Converter, ReflectionKind, TypeScript as ts } from 'typedoc';

/** TypeDoc would spell out `ReadOptions` and `WriteOptions` in each of their methods, over a dozen lines. */
const TYPES_AS_WRITTEN = ['DataFrameReader', 'DataFrameWriter'];

export function load({ converter }) {
  // A class that is exported only as a type would be an interface, whose page opens with all its signatures in one block.
  converter.on(Converter.EVENT_RESOLVE_BEGIN, (context) => {
    for (const reflection of context.project.getReflectionsByKind(ReflectionKind.Interface))
      if (context.getSymbolFromReflection(reflection)?.flags & ts.SymbolFlags.Class)
        reflection.kind = ReflectionKind.Class;
  });

  converter.on(Converter.EVENT_CREATE_SIGNATURE, (context, signature, node) => {
    if (!TYPES_AS_WRITTEN.includes(signature.parent.parent?.name)) return;
    for (const [i, parameter] of (signature.parameters ?? []).entries())
      parameter.type = converter.convertType(context, node.parameters[i].type);
  });
}
