// Spark 3.5 has no id of its own for a session. Once it has lost one, it starts another under the same name, without
// the settings, the views or the memory of what has run. So a block is left in the session's cache, and looked for.
import { type Connection, sessionLost } from './connection.js';
import { isRpcFailure } from './rpc-errors.js';
import { isCached, upload } from './upload.js';

const marks = new WeakMap<Connection, string>();

/** A server that does not let its users cache blocks goes without a mark. */
export async function markSession(connection: Connection): Promise<void> {
  try {
    const mark = await upload(connection, crypto.getRandomValues(new Uint8Array(16)));
    if (await isCached(connection, mark)) marks.set(connection, mark);
  } catch (error) {
    if (!isRpcFailure(error)) throw error;
  }
}

export async function checkSessionMark(connection: Connection): Promise<void> {
  const mark = marks.get(connection);
  if (mark && !(await isCached(connection, mark))) throw sessionLost();
}
