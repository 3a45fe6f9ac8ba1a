/* eslint-disable no-control-regex -- The patterns are of bytes. */
import { headOf, rawStream, unreadable } from '../../storage/byte-stream.js';
import { byteText, type Codec, codecOf, codecOfMagic, unpacked } from '../../storage/compression/codecs.js';
import type { InputFile } from '../../storage/input-file.js';

/** The header of a tar archive takes this many. */
const HEAD_BYTES = 512;

const UNPACK = 'Unpack it, and read the files in it.';
const DECOMPRESS = 'Decompress it first.';
const CONVERT = 'Convert it to Parquet, JSON or CSV first.';
const SAVE = 'Save its sheet as CSV first.';

/** How a file that is not text begins, what it is, and what to do. No pattern fits a text that is merely unlucky. */
const FOREIGN_KINDS: readonly (readonly [RegExp, string, string])[] = [
  [/^PAR1\x15|^PARE[^]{2}\0\0/, 'a Parquet file', "Read it with the format 'parquet'."],
  [/^ARROW1\0/, 'an Arrow file', "Read it with the format 'arrow'."],
  [/^\xff{4}/, 'an Arrow stream', "Read it with the format 'arrow'."],
  [
    /^PK\x03\x04[^]{26}(\[Content_Types]|_rels\/|docProps\/|xl\/|mimetype)/,
    'a spreadsheet or an office document',
    SAVE,
  ],
  [/^\xd0\xcf\x11\xe0\xa1\xb1/, 'an .xls spreadsheet or an office document', SAVE],
  [/^PK(\x03\x04|\x05\x06|\x07\x08)/, 'a zip archive', UNPACK],
  [/^[^]{257}ustar(\0| {2}\0)|^[^]{99}\0([0-7 ]{7}\0){3}/, 'a tar archive', UNPACK],
  [/^7z\xbc\xaf\x27\x1c/, 'a 7z archive', UNPACK],
  [/^Rar!\x1a\x07/, 'a rar archive', UNPACK],
  [/^(\xc7\x71[^]*\0|07070[127][\da-fA-F]{70}[^]*\0)/, 'a cpio archive', UNPACK],
  [/^\xfd7zXZ/, 'xz data', DECOMPRESS],
  [/^\]\0\0[^]{2}(\xff{8}|[^]{5}\0{4}[^\0])/, 'LZMA data', DECOMPRESS],
  [/^LZIP\x01[\x0c-\x1d]/, 'lzip data', DECOMPRESS],
  [/^(\x04"M|\x02!L)\x18/, "data of the lz4 command (only Hadoop's LZ4 is read)", DECOMPRESS],
  [/^(\xff\x06\0\0sNaPpY|\x82SNAPPY\0)/, "framed Snappy data (only Hadoop's Snappy is read)", DECOMPRESS],
  [/^\x89LZO\0/, 'lzop data', DECOMPRESS],
  [/^\x1f\x9d[\x89-\x90]/, 'data of the compress command', DECOMPRESS],
  [/^Obj\x01[^]*avro\.(schema|codec)/, 'an Avro file', CONVERT],
  [/^ORC[\0\n\x11]?[^\n]{0,8}\0|^ORC\n[\x01-\x08\x0b-\x1f][^]*\0/, 'an ORC file', CONVERT],
  [/^SEQ[\x04-\x06][^]*\0/, 'a Hadoop sequence file', CONVERT],
  [/^SQLite format 3\0/, 'an SQLite database', CONVERT],
  [/^[^]{8}DUCK[^]\0\0\0/, 'a DuckDB database', CONVERT],
  [/^\x89HDF\r\n/, 'an HDF5 file', CONVERT],
  [/^\x93NUMPY/, 'a NumPy array', CONVERT],
  [/^\x80[\x04\x05]\x95/, 'a Python pickle', CONVERT],
  [/^FEA1\0/, 'a Feather file of version 1', CONVERT],
  [/^%PDF-\d\.\d\s*[\r\n](%|\d+ \d+ obj)/, 'a PDF document', CONVERT],
  [/^(\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a[^]*\0)/, 'an image', "Leave it out, as with the option 'pathGlobFilter'."],
];

function refuseForeign(path: string, head: Uint8Array, codec?: Codec): void {
  const text = byteText(head);
  const [, kind, advice] = FOREIGN_KINDS.find(([pattern]) => pattern.test(text)) ?? [];
  const inner = codec && codecOfMagic(head);
  if (inner) throw unreadable(path, `it is compressed twice, with ${inner.name} and then ${codec.name}. ${DECOMPRESS}`);
  if (!kind) return;
  if (!codec) throw unreadable(path, `it is ${kind}, not text. ${advice}`);
  throw unreadable(path, `it is ${codec.name} data. Decompress it; what is inside is ${kind}, not text. ${advice}`);
}

/** The codec of a text file, if it has one, and the first bytes of its text. It throws for a file of another kind. */
export function recognizeText(file: InputFile): { readonly codec?: Codec; readonly head: Uint8Array } {
  const stored = headOf(rawStream(file), HEAD_BYTES);
  if (!codecOfMagic(stored)) refuseForeign(file.path, stored);
  const codec = codecOf(file, stored);
  if (!codec) return { head: stored };
  const head = headOf(unpacked(file, codec), HEAD_BYTES);
  refuseForeign(file.path, head, codec);
  return { codec, head };
}
