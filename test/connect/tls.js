import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ServerCredentials } from '@grpc/grpc-js';
import { newFolder } from './client.js';

const REQUEST =
  'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key -out cert -subj /CN=test';

/** A server's credentials for a name such as `DNS:localhost`, and the file that a client must trust. */
export function certificateFor(context, name) {
  const cwd = newFolder(context);
  const { status } = spawnSync('openssl', [...REQUEST.split(' '), '-addext', `subjectAltName=${name}`], { cwd });
  context.skip(status !== 0, 'needs openssl');
  const [key, cert] = ['key', 'cert'].map((file) => fs.readFileSync(path.join(cwd, file)));
  return {
    credentials: ServerCredentials.createSsl(null, [{ private_key: key, cert_chain: cert }]),
    file: path.join(cwd, 'cert'),
  };
}
