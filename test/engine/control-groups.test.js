import { expect, test } from 'vitest';
import { controlGroupLimits } from '../../src/platform/control-groups.js';

const limitsWith = (groups, files) =>
  controlGroupLimits((file) => (file === '/proc/self/cgroup' ? groups : files[file.replace('/sys/fs/cgroup', '')]));

test.each([
  ['no control groups', undefined, {}, [Infinity, Infinity]],
  ['no limits', '0::/\n', { '/cpu.max': 'max 100000\n', '/memory.max': 'max\n' }, [Infinity, Infinity]],
  ['a container', '0::/\n', { '/cpu.max': '150000 100000\n', '/memory.max': '536870912\n' }, [1.5, 2 ** 29]],
  [
    'a tighter parent',
    '0::/pod/task\n',
    { '/pod/cpu.max': '200000 100000\n', '/pod/task/cpu.max': '400000 100000\n', '/pod/memory.max': '1024\n' },
    [2, 1024],
  ],
  [
    "the first version, mounted at the container's root",
    '5:cpuset:/box/1\n4:cpu,cpuacct:/box/1\n3:memory:/box/1\n0::/\n',
    {
      '/cpu,cpuacct/cpu.cfs_quota_us': '50000\n',
      '/cpu,cpuacct/cpu.cfs_period_us': '100000\n',
      '/memory/memory.limit_in_bytes': '4096\n',
    },
    [0.5, 4096],
  ],
  [
    'no quota',
    '4:cpu:/\n',
    { '/cpu/cpu.cfs_quota_us': '-1\n', '/cpu/cpu.cfs_period_us': '100000\n' },
    [Infinity, Infinity],
  ],
  ['lines that mean nothing', 'odd\n\n', {}, [Infinity, Infinity]],
])('limits with %s', (_, groups, files, [cores, bytes]) => {
  expect(limitsWith(groups, files)).toEqual({ cores, bytes });
});
