import { execSync } from 'node:child_process';
import { expect, test } from 'vitest';

test.skipIf(process.platform === 'win32')('a script reads its own stdin', () => {
  const script = `import('flintframe').then((m) => console.log(m.SparkSession.builder.create().read.json('/dev/stdin').first().a))`;
  expect(execSync(`echo '{"a": "piped"}' | "${process.execPath}" -e "${script}"`, { encoding: 'utf8' })).toBe(
    'piped\n',
  );
});
