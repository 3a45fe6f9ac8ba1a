// The limits that Linux sets on a container, in either version of its control groups.

/** Infinite where there is no limit. */
export interface Limits {
  readonly cores: number;
  readonly bytes: number;
}

const ROOT = '/sys/fs/cgroup';

/**
 * A group's folder and those above it. In a container the group may be mounted at the root, under any path.
 *
 *   /a/b  →  ['', '/a', '/a/b']
 */
const withParents = (path: string): string[] =>
  path
    .replace(/\/$/, '')
    .split('/')
    .map((_, i, names) => names.slice(0, i + 1).join('/'));

/** `max`, -1 and a missing file all mean no limit. */
const limitIn = (text: string | undefined): number => (Number(text) > 0 ? Number(text) : Infinity);

/** The tightest limits on this process. `read` gives a file's text, if there is such a file. */
export function controlGroupLimits(read: (file: string) => string | undefined): Limits {
  let [cores, bytes] = [Infinity, Infinity];
  const limitCores = (quota?: string, period?: string): number =>
    (cores = Math.min(cores, limitIn(quota) / (Number(period) || 1)));
  for (const line of read('/proc/self/cgroup')?.trim().split('\n') ?? []) {
    const [, controllers, path = ''] = /^\d+:([^:]*):(.*)$/.exec(line) ?? [];
    const has = (name: string): boolean => controllers?.split(',').includes(name);
    for (const group of withParents(path)) {
      const file = (name: string): string | undefined =>
        read(`${ROOT}${controllers && `/${controllers}`}${group}/${name}`);
      if (controllers === '') limitCores(...(file('cpu.max')?.split(' ') ?? []));
      else if (has('cpu')) limitCores(file('cpu.cfs_quota_us'), file('cpu.cfs_period_us'));
      if (controllers === '' || has('memory'))
        bytes = Math.min(bytes, limitIn(file(controllers ? 'memory.limit_in_bytes' : 'memory.max')));
    }
  }
  return { cores, bytes };
}
