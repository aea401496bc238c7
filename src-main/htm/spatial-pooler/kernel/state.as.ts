// The sizes, settings and arrays that the kernel's parts share. `../pooler-kernel.ts` sets them all.
// Arrays with an entry per column are padded to whole blocks of columns.

export const VECTOR: usize = 16;
/** A block is as many columns as a vector has bits. */
export const BLOCK: usize = 128;
/** A word is as many inputs as a u32 has bits. */
export const WORD: usize = 32;
export const CROSSING_BYTES: usize = 16;
/** `crossings` has room for those of this many columns. */
export const CROSSING_COLUMNS: usize = 64;

export let inputCount: usize;
export let inputWidth: usize;
export let inputHeight: usize;
export let paddedInputs: usize;
export let columnCount: usize;
export let columnWidth: usize;
export let columnHeight: usize;
export let paddedColumns: usize;
/** How many inputs a column has permanences for; whole words. */
export let bandLength: usize;
/** Bytes from one column's permanences to the next. A pooler that never learns keeps none, and has 0. */
export let bandStride: usize;
/** Bytes per row of `connectedColumns`. */
export let inputRowBytes: usize;

export let stimulusThreshold: i32;
export let boostStrength: f32;
export let globalInhibition: bool;
export let keepBoosts: bool;
/** False once boosting has been stopped. */
export let homeostasis: bool;
/** False if every boost factor is 1, and stays so. */
export let hasBoosts: bool;
/** How many columns win if all compete with each other, and 0 if only neighbours do. */
export let globalWinners: i32;
/** The share of columns that win. It follows the inhibition radius. */
export let density: f64;
// In steps of the permanence grid.
export let fullPermanence: i32;
export let connectedPermanence: i32;
export let trimThreshold: i32;
export let increment: i32;
export let decrement: i32;
export let bump: i32;

/**
 * i16 [column][bandLength]; -1 is outside the potential pool. A band is the stretch of the input that holds
 * the column's neighbourhood, and it may run over the end:
 *
 *   input   0 ................................ paddedInputs
 *   band    =======]                [bandStart ============
 */
export let permanences: usize;
/** i32 [column]: what has yet to be taken from each of its permanences (see learning.as.ts). */
export let debts: usize;
/** u32 [column]: the band's first input, at the start of a word. */
export let bandStarts: usize;
/** bit [column][bandLength]: which permanences are connected. */
export let connectedInputs: usize;
/**
 * bit [input][column]: the same bits transposed, plus rows of zeros. Within a block, byte `i` holds columns
 * i, 16 + i, ... 112 + i, so that one bit of every byte makes 16 columns in a row.
 */
export let connectedColumns: usize;

/** u32 pairs (start, length): the inputs that each x, and then each y, of the column grid can reach. */
export let inputWindows: usize;
/** The same for the columns within the inhibition radius. */
export let columnWindows: usize;

/** u32 [input]: the active bits, with room for padding. */
export let activeInputs: usize;
/** u32 [input]: the offsets of their rows in `connectedColumns`. */
export let activeRows: usize;
/** u32 [column]: the winners, ascending. */
export let activeColumns: usize;
/** i32 [column] */
export let overlaps: usize;
// f32 [column]
export let boostFactors: usize;
export let activeDutyCycles: usize;
export let overlapDutyCycles: usize;
export let minOverlapDutyCycles: usize;

/** i16 [input], with the first band's worth repeated: what learning adds to a permanence. */
export let changes: usize;
/** [vector]: a u32 offset in a band, and then eight i16 changes, for each vector of inputs that has an active one. */
export let activeVectors: usize;
/** i16 [neighbourhood]: one column's permanences, on their way in or out. */
export let pool: usize;
/** bit [neighbourhood]: which of a saved column's permanences are exceptions (see pools.as.ts). */
export let exceptionBits: usize;
/** i16 [exception]: their values. */
export let exceptions: usize;
/** Connections made or lost, at most one entry per word of a band: u32 bits, first input before wrapping, column. */
export let crossings: usize;
/** Four interleaved xoshiro128 states. */
export let randomState: usize;
/** u32 [neighbourhood]: their output. */
export let randomBits: usize;
/** f32 [column]. They are never negative, so their bits compare as integers do. */
export let boostedOverlaps: usize;
// Eight bytes per column each, free for any one call to use.
export let scratchA: usize;
export let scratchB: usize;
