import { Tenant } from './arena';
import type { SDR } from './sdr';

/** A global that a kernel exports: a setting, a count or an address. */
export interface Global {
  value: number;
}

type ViewType<View> = new (buffer: ArrayBuffer, address: number, length: number) => View;

/** A short list is copied by a loop, since `set` would need a view, which is garbage. */
const SHORT = 128;

function copy(source: Uint32Array, from: number, target: Uint32Array, to: number, count: number): void {
  if (count > SHORT) target.set(source.subarray(from, from + count), to);
  else for (let i = 0; i < count; i++) target[to + i] = source[from + i];
}

/**
 * One model's instance of a WebAssembly kernel. It shares its memory with other models (see arena.ts), any of which
 * may make that memory grow or move. So `run`, `words` and views hold only until the next call of any model: ask for
 * them again each time, and give users copies. Addresses never change.
 */
export class Kernel<Exports> {
  private readonly tenant: Tenant;

  constructor(module: WebAssembly.Module) {
    this.tenant = new Tenant(module, this);
    (this.tenant.exports.start as () => void)();
  }

  /** The kernel's functions and globals. */
  get run(): Exports {
    return this.tenant.exports as Exports;
  }

  /** The whole memory. An address's index is `address >>> 2`. */
  get words(): Uint32Array {
    return this.tenant.arena.words;
  }

  /** How much of the memory is this kernel's. */
  get bytes(): number {
    return this.tenant.bytes;
  }

  view<View>(Type: ViewType<View>, address: number | Global, length: number): View {
    const start = typeof address === 'number' ? address : address.value;
    return new Type(this.words.buffer as ArrayBuffer, start >>> 0, length);
  }

  /** Sets the globals that the kernel has under these names. */
  set(values: object): void {
    for (const [name, value] of Object.entries(values)) {
      const global = this.tenant.exports[name];
      if (global instanceof WebAssembly.Global) global.value = value;
    }
  }

  /** Copies the first `count` indices to an address. */
  write(address: number, indices: Uint32Array, count: number): void {
    copy(indices, 0, this.tenant.arena.words, address >>> 2, count);
  }

  /** Copies `count` ascending indices from an address into an SDR. */
  read(address: number, count: number, sdr: SDR): SDR {
    if (count > sdr.indices.length) sdr.reserve(count);
    copy(this.tenant.arena.words, address >>> 2, sdr.indices, 0, count);
    sdr.count = count;
    return sdr;
  }

  /** The address of a zeroed block, as from `claim` in heap.as.ts. */
  claim(bytes: number): number {
    return this.tenant.claim(bytes);
  }

  /** A kernel that grows calls this first in each step, so that it and its neighbours never run out of addresses. */
  makeRoom(): void {
    this.tenant.arena.splitIfCrowded();
  }

  /** For a model that replaces its kernel, so that the memory is reused at once. The kernel is dead afterwards. */
  discard(): void {
    this.tenant.leave();
  }
}

/** A loop is several times as quick as `Uint8Array.from`, which counts in a short command. */
function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Returns a function that makes instances of a kernel. The code is compiled on first use. */
export function kernelFactory<Exports>(base64: string): () => Kernel<Exports> {
  let module: WebAssembly.Module | undefined;
  return () => {
    module ??= new WebAssembly.Module(bytesOf(atob(base64)));
    return new Kernel(module);
  };
}
