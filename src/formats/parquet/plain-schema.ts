import { Physical, Repetition, type SchemaElement } from './footer.js';
import { isRead, type Stored } from './schema.js';

const LIST = 3;

/** What a plain schema calls the nth part of a list or a group that is read. */
export const plainNameOf = (parent: Stored, index: number): string =>
  parent.kind === 'list' ? 'element' : `field${index}`;

/**
 * A schema under which the same pages decode as plain lists, structs and physical values. A required group adds no
 * level, so every list can take the standard form. INT96 is taken as bytes: as nanoseconds it would end in 2262.
 */
export function plainSchemaOf(stored: Stored, name = 'schema'): SchemaElement[] {
  const repetition = stored.isOptional ? Repetition.optional : Repetition.required;
  switch (stored.kind) {
    case 'skipped':
      return [];
    case 'leaf': {
      const isFixed = stored.physical === Physical.int96 || stored.physical === Physical.fixed;
      return [
        {
          name,
          repetition,
          ...(isFixed ? { physical: Physical.fixed, width: stored.width } : { physical: stored.physical }),
        },
      ];
    }
    case 'list':
      return [
        { name, repetition, childCount: 1, converted: LIST },
        { name: 'list', repetition: Repetition.repeated, childCount: 1 },
        ...plainSchemaOf(stored.item, plainNameOf(stored, 0)),
      ];
    case 'group': {
      const children = stored.children.filter(isRead);
      const header = { name, repetition, childCount: children.length };
      return [header, ...children.flatMap((child, i) => plainSchemaOf(child, plainNameOf(stored, i)))];
    }
  }
}
