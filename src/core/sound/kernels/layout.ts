// The memory that the sound shares with its WebAssembly kernels. This file is compiled on both sides.

/** Controls are worked out once a block, and ramp across it. */
export const BLOCK = 64

// A voice has one slot. These are offsets into it, in bytes.
/** A block of 64-bit floats. */
export const SAMPLES = 0
/** Up to eight 32-bit floats each: the values of the voice's ramps at the block's start and at its end. */
export const FROM = 8 * BLOCK
export const TO = FROM + 32
/** Words that are 0 when a note starts. */
export const STATE = TO + 32
export const STATE_WORDS = 36
export const SLOT_BYTES = STATE + 4 * STATE_WORDS

// Memory begins with two queues of slots' addresses: for the oversampled drive, and for the plain one.
export const PLAIN_QUEUE = 512
// Then come four voices side by side, 16 bytes a value:
/** For each ramp, its value at the block's end and its distance from there. */
export const LANE_RAMPS = 1024
export const LANE_STATE = LANE_RAMPS + 8 * 32
export const LANE_SAMPLES = LANE_STATE + 16 * STATE_WORDS
/** `DRIVE_COEFFICIENTS`, each four times over. */
export const LANE_COEFFICIENTS = LANE_SAMPLES + 16 * BLOCK
/** What a lane with no voice works on. The voices' slots follow. */
export const EMPTY_SLOT = LANE_COEFFICIENTS + 16 * 16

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
// The drive's.
export const SQUARED_DRIVE = 5
export const MAKE_UP = 6
export const DC_RATE = 7

// The ladder's state.
export const DAMPED_SPEED = 0
export const DAMPED_OUTPUT = 1
export const RINGING_SPEED = 2
export const RINGING_OUTPUT = 3
/** The sum of the squares of the filter's output, until it is read. */
export const ENERGY = 4
// The drive's.
export const DC = 5
/** Two words: the last input of the plain saturation, and its root. */
export const PLAIN_LAST = 6
/** The plain drive needs no more state than this. */
export const PLAIN_WORDS = 8
/** The same two, for the oversampled saturation. */
export const LAST = 8
/** Rises from 0 to 1 as a note goes over from the plain drive to the oversampled one. */
export const BLEND = 10
/** A word for each all-pass, in the order of their coefficients. */
export const UP = 11
export const DOWN = 21
/** Two words for each of two filters. */
export const SMOOTHING = 31

// Where the all-passes for twice, four and eight times the sample rate begin among `DRIVE_COEFFICIENTS`.
export const TWICE = 0
export const FOUR_TIMES = 6
export const EIGHT_TIMES = 8
/** Gain, then two of feedback, for each of two filters. */
export const LOW_PASS = 10
