// Node and browsers inflate with different libraries, which must agree.
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { nativeGunzip as inNode } from '../../src/platform/gunzip.js';
import { newGunzip } from '../../src/storage/compression/gunzip.js';

function inBrowser() {
  const zlib = { createGunzip: () => ({ close() {} }) };
  const spy = vi.spyOn(process, 'getBuiltinModule').mockReturnValueOnce(zlib);
  const gunzip = newGunzip();
  spy.mockRestore();
  return gunzip;
}

const TEXT = 'flint '.repeat(50_000);
const member = gzipSync(TEXT);

describe.each(Object.entries({ inNode, inBrowser }))('%s', (_, newGunzip) => {
  function inflate(bytes, size) {
    const [gunzip, output] = [newGunzip(), []];
    const keep = (pieces) => output.push(...Array.from(pieces, (piece) => Buffer.from(piece)));
    for (let at = 0; at < bytes.length; at += size) keep(gunzip.write(bytes.subarray(at, at + size)));
    keep(gunzip.end());
    return Buffer.concat(output).toString();
  }

  test.each([1, member.length - 1, member.length, member.length + 1, 1 << 15])('in pieces of %i', (size) => {
    expect(inflate(Buffer.concat([member, member, member]), size)).toBe(TEXT.repeat(3));
    expect(inflate(Buffer.concat([member, Buffer.alloc(9)]), size)).toBe(TEXT);
    expect(() => inflate(member.subarray(0, -1), size)).toThrow();
    expect(() => inflate(Buffer.concat([member, member.subarray(0, 30)]), size)).toThrow();
    const checksumAt = member.length - 8;
    expect(() => inflate(Uint8Array.from(member).with(checksumAt, ~member[checksumAt]), size)).toThrow();
  });
});
