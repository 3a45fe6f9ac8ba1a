// Node and browsers inflate with different libraries, which must agree.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { newGunzip as inBrowser } from '../../src/platform/browser/packages.js';
import { newGunzip as inNode } from '../../src/platform/packages.js';

const TEXT = 'flint '.repeat(30_000);
const member = gzipSync(TEXT);

describe.each(Object.entries({ inNode, inBrowser }))('%s', (_, newGunzip) => {
  function inflate(bytes, size) {
    const [gunzip, output] = [newGunzip(), []];
    for (let at = 0; at < bytes.length; at += size) output.push(...gunzip.write(bytes.subarray(at, at + size)));
    return Buffer.concat([...output, ...gunzip.end()]).toString();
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
