// What every module and the loader agree on. Like each `layout.ts`, it is both AssemblyScript and TypeScript.

export const enum Memory {
  /** A module's own tables lie below this address, or it does not compile. */
  firstFree = 1 << 17,
  /** Free bytes around each region, since a vector instruction may reach past the end. */
  margin = 64,
}
