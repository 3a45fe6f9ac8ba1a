import { runtimeError } from '../../errors/errors.js';
import { crc32 } from '../../platform/checksum.js';
import type { Connection } from './connection.js';

const nameOf = (hash: string): string => `cache/${hash}`;

export async function isCached(connection: Connection, hash: string): Promise<boolean> {
  const { statuses } = await connection.request<{ statuses?: Record<string, { exists?: boolean }> }>('ArtifactStatus', {
    names: [nameOf(hash)],
  });
  return Boolean(statuses?.[nameOf(hash)]?.exists);
}

/** Puts a block in the session's cache, unless it is there, and gives its hash. */
export async function upload(connection: Connection, data: Uint8Array): Promise<string> {
  const hash = Buffer.from(await crypto.subtle.digest('SHA-256', data as BufferSource)).toString('hex');
  if (await isCached(connection, hash)) return hash;
  const batch = { artifacts: [{ name: nameOf(hash), data: { data, crc: BigInt(crc32(data)) } }] };
  const { artifacts } = await connection.request<{ artifacts?: { is_crc_successful?: boolean }[] }>('AddArtifacts', {
    batch,
  });
  if (!artifacts?.[0]?.is_crc_successful)
    throw runtimeError('CONNECT_REQUEST_FAILED', 'Rows were damaged on their way to the server.');
  return hash;
}
