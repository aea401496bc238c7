declare module '*?kernel' {
  /** The compiled WebAssembly of an AssemblyScript file, in base 64. */
  const code: string;
  export default code;
}
