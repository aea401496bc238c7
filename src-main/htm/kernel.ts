export interface KernelExports {
  memory: WebAssembly.Memory;
}

/**
 * Returns a function that makes instances of a kernel. The code is compiled on first use. Each instance has a
 * memory of its own, so the garbage collector frees a model and nothing needs to be disposed of.
 */
export function kernelFactory<Exports extends KernelExports>(base64: string): () => Exports {
  let module: WebAssembly.Module | undefined;
  return () => {
    module ??= new WebAssembly.Module(Uint8Array.from(atob(base64), (char) => char.charCodeAt(0)));
    return new WebAssembly.Instance(module).exports as unknown as Exports;
  };
}
