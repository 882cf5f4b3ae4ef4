// The memory that the sound shares with its WebAssembly kernels. This file is compiled on both sides.

/** Controls are worked out once a block, and ramp across it. */
export const BLOCK = 64

// A voice has one slot. These are offsets into it, in bytes.
/** A block of 64-bit floats. */
export const SAMPLES = 0
/** Up to eight 32-bit floats each: the values of the voice's ramps at the block's start and at its end. */
export const FROM = 8 * BLOCK
export const TO = FROM + 32
/** Eight words, which are 0 when a note starts. */
export const STATE = TO + 32
export const SLOT_BYTES = STATE + 32

// Memory begins with the addresses of the slots that wait for the ladder. Then come:
/** The ramps of four voices side by side: for each, its value at the block's end and its distance from there. */
export const LANE_RAMPS = 1024
/** What a lane with no voice works on. The voices' slots follow. */
export const EMPTY_SLOT = LANE_RAMPS + 8 * 32

// The piano's ramps, in cycles of the carrier's phase.
export const BODY = 0
export const BARK = 1
export const TINE = 2

// The ladder's ramps.
export const INPUT_GAIN = 0
export const DAMPED_SPRING = 1
export const DAMPED_KEPT = 2
export const RINGING_SPRING = 3
export const RINGING_KEPT = 4
export const SQUARED_DRIVE = 5
export const MAKE_UP = 6
export const DC_RATE = 7

// The ladder's state.
export const DAMPED_SPEED = 0
export const DAMPED_OUTPUT = 1
export const RINGING_SPEED = 2
export const RINGING_OUTPUT = 3
export const LAST_ROOT = 4
export const DC = 5
/** The sum of the squares of the filter's output, until it is read. */
export const ENERGY = 6
