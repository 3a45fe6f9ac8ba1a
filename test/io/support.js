import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';

/** A temporary folder with these entries: a file's text or bytes, or `{ link }`. A name that ends with `/` is a folder. */
export function folderWith(entries = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-')));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries(entries)) {
    const place = path.join(root, name);
    fs.mkdirSync(name.endsWith('/') ? place : path.dirname(place), { recursive: true });
    if (typeof content.link === 'string') fs.symlinkSync(content.link, place);
    else if (!name.endsWith('/')) fs.writeFileSync(place, content);
  }
  return root;
}

/** What `action` gives, with the codes and the messages of its warnings. */
export function noticed(action) {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  try {
    const value = action();
    return {
      value,
      codes: warn.mock.calls.map(([, { code }]) => code),
      text: warn.mock.calls.map(([text]) => text).join('\n'),
    };
  } finally {
    warn.mockRestore();
  }
}

export const rowsOf = (df) =>
  df
    .collect()
    .map((row) => [...row])
    .sort();
