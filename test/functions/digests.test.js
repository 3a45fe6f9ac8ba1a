// Node and browsers work digests out with different libraries, which must agree.
import { expect, onTestFinished, test, vi } from 'vitest';
import { hexDigest as inBrowser } from '../../src/platform/browser/digests.js';
import { hexDigest as inNode } from '../../src/platform/digests.js';

const BYTES = Uint8Array.from({ length: 300 }, (_, i) => i * 167);
const digestsBy = (digest) => Array.from(BYTES, (_, end) => digest(BYTES.subarray(end % 3, end)));

test.each(['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'])('%s is the same in both', (name) => {
  expect(digestsBy(inBrowser(name))).toEqual(digestsBy(inNode(name)));
});

test('md5 works where OpenSSL refuses it', () => {
  const expected = digestsBy(inNode('md5'));
  const hash = vi.fn(() => {
    throw new Error('disabled for FIPS');
  });
  const spy = vi.spyOn(process, 'getBuiltinModule').mockReturnValueOnce({ hash });
  onTestFinished(() => spy.mockRestore());
  expect(digestsBy(inNode('md5'))).toEqual(expected);
  expect(hash).toHaveBeenCalledOnce();
});
