/** The build assembles WebAssembly text into its bytes. */
declare module '*.wat' {
  const code: Uint8Array<ArrayBuffer>;
  export default code;
}
