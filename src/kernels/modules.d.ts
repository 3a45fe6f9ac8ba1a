/** The build compiles `assembly/NAME/index.ts`, and `kernel:NAME` gives the WebAssembly in base64. */
declare module 'kernel:*' {
  const code: string;
  export default code;
}
