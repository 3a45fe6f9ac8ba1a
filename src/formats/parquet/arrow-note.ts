import { type ArrowType, EXTENSION_KEY } from '../../arrow/arrow-data.js';
import { viewOf } from '../../values/byte.js';
import { leavesInSchema, type SchemaLeaf } from '../arrow/flatbuffers.js';
import type { Footer } from './footer.js';

// Arrow's writers store some types as bare numbers or bytes, and say what they are only in a note of their own schema.
// apache-arrow could decode that, but takes longer to load than a small file does to read.

export interface NotedType {
  readonly type: ArrowType;
  readonly extension?: string;
}

const NOTE = 'ARROW:schema';

const notedTypeOf = ({ notes, ...type }: SchemaLeaf): NotedType => ({ type, extension: notes.get(EXTENSION_KEY) });

function decodeNote(note: string): readonly NotedType[] {
  try {
    const text = atob(note);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    // The message follows its length and, since Arrow 0.15, a marker.
    return leavesInSchema(viewOf(bytes.subarray(viewOf(bytes).getInt32(0, true) === -1 ? 8 : 4))).map(notedTypeOf);
  } catch {
    return [];
  }
}

/** The files of a folder mostly have the same note. */
let latest = { note: '', types: [] as readonly NotedType[] };

/** The noted type of each leaf column. A note that is damaged, or does not fit the file, is passed over. */
export function notedTypesOf({ notes }: Footer, leafCount: number): readonly NotedType[] {
  const note = notes.get(NOTE) ?? '';
  if (note !== latest.note) latest = { note, types: decodeNote(note) };
  return latest.types.length === leafCount ? latest.types : [];
}
