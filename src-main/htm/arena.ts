// With V8's sandbox, as in Chromium and Electron, a process holds about 125 WebAssembly memories over all its threads.
// So kernels share them. An arena is one such memory, and each kernel is a tenant that owns blocks of it.
//
// Nothing has to be disposed of, since the memory of a dropped model comes back in two ways:
// - A finalizer frees its blocks for others. Finalizers wait for the event loop, so in one long loop they never run.
// - Only one arena is open to new tenants. Once full it is held by its tenants alone, and is collected with them.
//
// When tenants have grown, or most have gone, some move to a new arena. Their blocks keep their addresses.

const MB = 2 ** 20;
const PAGE = 65_536;
const MAX_PAGES = 65_535;
/** Blocks are whole cache lines. */
const LINE = 64;
/** A kernel may read this far past any block, and finds zeros this far from address 0. */
const MARGIN = 4096;
/** Growing empties every view of the memory, which makes V8 recompile their users. Most runs fit in this. More would
 * start a garbage collection, since V8 also counts the pages that are never touched. */
const FIRST_BYTES = 24 * MB;
/** The more arenas there are, the more each takes before it closes: 40 of them hold 8 GB. */
const MORE_PER_ARENA = 8 * MB;
const MOST_WHILE_OPEN = 512 * MB;
/** From here an arena is split, so that any tenant can still grow by 2 GB and more. */
const CROWDED = 1024 * MB;

type Range = [start: number, end: number];

/** One instance of a kernel, and its blocks. The arena holds it, so it must not refer to its model. */
export class Tenant {
  exports: WebAssembly.Exports;
  arena = openArena();
  /** The size of each block, by address. */
  readonly blocks = new Map<number, number>();
  bytes = 0;
  /** A registry works only while something holds it. A global one would hold every arena. */
  private readonly finalizers = this.arena.finalizers;

  /** It leaves when `owner` has been collected. */
  constructor(
    private readonly module: WebAssembly.Module,
    owner: object,
  ) {
    this.exports = this.instantiate();
    this.arena.tenants.add(this);
    this.finalizers.register(owner, this, this);
  }

  /** The address of a zeroed block. */
  claim(bytes: number): number {
    const size = Math.ceil((bytes || 1) / LINE) * LINE;
    const address = this.arena.take(size);
    this.blocks.set(address, size);
    this.bytes += size;
    return address;
  }

  free(address: number): void {
    const size = this.blocks.get(address) ?? 0;
    this.blocks.delete(address);
    this.bytes -= size;
    this.arena.giveBack(address, size);
  }

  leave(): void {
    this.finalizers.unregister(this);
    for (const address of this.blocks.keys()) this.free(address);
    this.arena.tenants.delete(this);
    this.arena.shrinkIfSparse();
  }

  /** Into an arena that has set its blocks aside. */
  moveTo(arena: Arena): void {
    const { arena: old, exports } = this;
    for (const [address, size] of this.blocks) {
      arena.words.set(old.words.subarray(address / 4, (address + size) / 4), address / 4);
      old.giveBack(address, size);
    }
    old.tenants.delete(this);
    arena.tenants.add(this);
    this.arena = arena;
    this.exports = this.instantiate();
    for (const [name, global] of Object.entries(exports)) {
      const copy = this.exports[name] as WebAssembly.Global;
      // Constants are equal already, and cannot be set.
      if (global instanceof WebAssembly.Global && !Object.is(copy.value, global.value))
        copy.value = global.value;
    }
  }

  private instantiate(): WebAssembly.Exports {
    return new WebAssembly.Instance(this.module, {
      env: { memory: this.arena.memory },
      arena: {
        claim: (bytes: number) => this.claim(bytes >>> 0),
        free: (address: number) => this.free(address >>> 0),
      },
    }).exports;
  }
}

let open: Arena | undefined;
let arenaCount = 0;
const collectedArenas = new FinalizationRegistry(() => arenaCount--);

function openArena(): Arena {
  if (open && open.used < open.closesAt) return open;
  try {
    return (open = new Arena());
  } catch (error) {
    // The process has no memory left to give, so this one must do for longer.
    if (!open) throw error;
    open.closesAt = 2 * open.used;
    return open;
  }
}

class Arena {
  readonly memory: WebAssembly.Memory;
  readonly tenants = new Set<Tenant>();
  readonly finalizers = new FinalizationRegistry<Tenant>((tenant) => tenant.leave());
  /** All of the memory. */
  words: Uint32Array;
  /** Bytes in blocks. */
  used = 0;
  closesAt = Math.min(MOST_WHILE_OPEN, FIRST_BYTES + MORE_PER_ARENA * arenaCount);
  private splitsAt = CROWDED;
  private mostUsed = 0;
  /** No block has ever reached beyond this. */
  private top = MARGIN;
  /** The free ranges below the top, ascending. */
  private readonly holes: Range[] = [];

  /** Sets aside the blocks of tenants that are about to move in. */
  constructor(movers: readonly Tenant[] = []) {
    for (const [address, size] of movers.flatMap(({ blocks }) => [...blocks]).sort(([a], [b]) => a - b)) {
      if (address > this.top) this.holes.push([this.top, address]);
      this.top = address + size;
      this.mostUsed = this.used += size;
    }
    this.memory = new WebAssembly.Memory({
      initial: Math.ceil(Math.max(FIRST_BYTES, this.top + MARGIN) / PAGE),
    });
    this.words = new Uint32Array(this.memory.buffer);
    collectedArenas.register(this, null);
    arenaCount++;
  }

  /** Takes the lowest hole that fits, whose pages the system has already handed over, or else raises the top. */
  take(size: number): number {
    const index = this.holes.findIndex(([start, end]) => end - start >= size || end === this.top);
    const [start, end] = this.holes[index] ?? [this.top, this.top];
    if (start + size > this.top) this.raiseTop(start + size);
    if (start + size < end) this.holes[index][0] += size;
    else if (index >= 0) this.holes.splice(index, 1);
    this.words.fill(0, start / 4, Math.min(end, start + size) / 4);
    this.used += size;
    this.mostUsed = Math.max(this.mostUsed, this.used);
    return start;
  }

  giveBack(start: number, size: number): void {
    const { holes } = this;
    let index = 0;
    for (let high = holes.length; index < high;) {
      const middle = (index + high) >>> 1;
      if (holes[middle][0] < start) index = middle + 1;
      else high = middle;
    }
    const end = holes[index]?.[0] === start + size ? holes.splice(index, 1)[0][1] : start + size;
    if (holes[index - 1]?.[1] === start) holes[index - 1][1] = end;
    else holes.splice(index, 0, [start, end]);
    this.used -= size;
  }

  /** The largest tenants stay, as many as hold half of the bytes. No tenant may be in the middle of a call. */
  splitIfCrowded(): void {
    if (this.used < this.splitsAt || this.tenants.size < 2) return;
    const movers = [...this.tenants].sort((a, b) => a.bytes - b.bytes);
    for (let staying = 0; staying < this.used / 2 && movers.length > 1;) staying += movers.pop()?.bytes ?? 0;
    if (!moveOut(movers)) this.splitsAt = 1.5 * this.used;
    if (open === this) open = undefined;
  }

  /** A memory cannot shrink, so the last tenants move out, and leave it to be collected. */
  shrinkIfSparse(): void {
    if (this.mostUsed <= 2 * FIRST_BYTES || this.used > this.mostUsed / 4) return;
    if (this.tenants.size > 0 && !moveOut([...this.tenants])) this.mostUsed = this.used;
    else if (open === this) open = undefined;
  }

  private raiseTop(top: number): void {
    const pages = this.words.length / (PAGE / 4);
    const needed = Math.ceil((top + MARGIN) / PAGE);
    if (needed > pages) {
      if (needed > MAX_PAGES) throw new RangeError('A WebAssembly memory holds at most 4 GB.');
      this.memory.grow(Math.max(needed, Math.min(MAX_PAGES, Math.ceil(1.5 * pages))) - pages);
      this.words = new Uint32Array(this.memory.buffer);
    }
    this.top = top;
  }
}

/** Returns false, and leaves them where they are, if the process has no memory left to give. */
function moveOut(movers: readonly Tenant[]): boolean {
  let arena: Arena;
  try {
    arena = new Arena(movers);
  } catch {
    return false;
  }
  for (const tenant of movers) tenant.moveTo(arena);
  return true;
}
