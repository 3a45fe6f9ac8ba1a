import { gzip as compress } from 'pako';
import { notImplemented } from '../../errors/errors.js';

function needsFiles(): never {
  throw notImplemented(
    'paths in a browser. Read bytes or { text }, and take the result with collect(), toArrow() or write.toBytes()',
  );
}

export {
  needsFiles as fileSystem,
  needsFiles as homeFolder,
  needsFiles as isWindows,
  needsFiles as mayBeRunning,
  needsFiles as mayManage,
  needsFiles as paths,
  needsFiles as startFlushing,
  needsFiles as temporaryFolder,
  needsFiles as thisProcess,
};

function needsBrotli(): never {
  throw notImplemented("this Parquet codec in a browser, which has no Brotli. Parquet's other codecs work there");
}

export { needsBrotli as brotli, needsBrotli as unbrotli };

export const gzip = (bytes: Uint8Array): Uint8Array => compress(bytes);

export const hasFiles: boolean = false;
export const environmentVariable = (): undefined => undefined;
export const printsToTerminal = (): boolean => false;
export const print = (text: string): void => console.log(text);
export const warn = (message: string, code: string): void => console.warn(`[${code}] FlintframeWarning: ${message}`);

/** By a message, since a browser holds timers back: by up to a minute in a hidden tab. */
export const nextTurn = (): Promise<void> =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });

const GIB = 2 ** 30;

/** Only some browsers tell, and then roughly. */
export const totalMemory = (): number => ((globalThis.navigator as { deviceMemory?: number })?.deviceMemory ?? 4) * GIB;
export const heapLimit = (): number =>
  (performance as { memory?: { jsHeapSizeLimit: number } }).memory?.jsHeapSizeLimit ?? 2 * GIB;
export const coreCount = (): number => 1;

/** A page ends without a word. */
export const onExit = () => (): void => undefined;
export const isSurelyUtf8 = (): boolean => false;

export const base64Bytes = (text: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
