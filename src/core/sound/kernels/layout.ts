// The memory that the sound shares with its WebAssembly kernels. This file is compiled on both sides.

/** Controls are worked out once a block, and ramp across it. */
export const BLOCK = 64
/** The most frames that are rendered in one go. */
export const BUFFER_FRAMES = 512

// A voice has one slot. These are offsets into it, in bytes.
/** A block of 64-bit floats. */
export const SAMPLES = 0
/** 32-bit floats: the values of the voice's ramps at the block's start and at its end. */
export const RAMPS = 16
export const FROM = 8 * BLOCK
export const TO = FROM + 4 * RAMPS
/** Words that are 0 when a note starts. */
export const STATE = TO + 4 * RAMPS
export const STATE_WORDS = 40
export const SLOT_BYTES = STATE + 4 * STATE_WORDS

// Memory begins with two queues of slots' addresses: for the oversampled drive, and for the plain one.
export const PLAIN_QUEUE = 512
// Then come four voices side by side, 16 bytes a value:
/** For each ramp, its value at the block's end and its distance from there. */
export const LANE_RAMPS = 1024
export const LANE_STATE = LANE_RAMPS + 32 * RAMPS
export const LANE_SAMPLES = LANE_STATE + 16 * STATE_WORDS
/** `DRIVE_COEFFICIENTS`, each four times over. */
export const LANE_COEFFICIENTS = LANE_SAMPLES + 16 * BLOCK
/** What a lane with no voice works on. The voices' slots follow. */
export const EMPTY_SLOT = LANE_COEFFICIENTS + 16 * 16
export const SLOTS = 128

// The bass keeps more behind them: the sums of the lanes so far, the same with the lanes added up, as 64-bit floats,
// and its saws, as 32-bit ones.
export const BASS_MID_MIX = EMPTY_SLOT + (SLOTS + 1) * SLOT_BYTES
export const BASS_SIDE_MIX = BASS_MID_MIX + 16 * BLOCK
export const BASS_MID_SUM = BASS_SIDE_MIX + 16 * BLOCK
export const BASS_SIDE_SUM = BASS_MID_SUM + 8 * BLOCK
export const BASS_SAWS = BASS_SIDE_SUM + 8 * BLOCK
/** A saw has two to this power of points, and its first again. */
export const SAW_BITS = 11
export const SAW_BYTES = (4 << SAW_BITS) + 4

// The piano's ramps, in cycles of the carrier's phase.
export const BODY = 0
export const BARK = 1
export const TINE = 2
// And those of its place in the mix.
export const GAIN = 3
export const PAN = 4

// The piano has no use for lanes. There it keeps ten constants, each four times over, six values of the
// voice in hand, and blocks of 32-bit floats, each with room for four more.
export const PIANO_CONSTANTS = LANE_RAMPS
export const PIANO_HELD = PIANO_CONSTANTS + 16 * 10
export const PIANO_VOICE = PIANO_HELD + 16 * 6
/** The sums of all voices. */
export const PIANO_MID = PIANO_VOICE + 4 * (BLOCK + 4)
export const PIANO_SIDE = PIANO_MID + 4 * (BLOCK + 4)

// The drive's ramps.
export const SQUARED_DRIVE = 0
export const MAKE_UP = 1
export const DC_RATE = 2
// The bass has those, the piano's `GAIN` and `PAN`, and these of its ladder and its oscillator.
export const INPUT_GAIN = 5
export const DAMPED_SPRING = 6
export const DAMPED_KEPT = 7
export const RINGING_SPRING = 8
export const RINGING_KEPT = 9
export const SHAPE = 10
export const WIDTH = 11
export const SUB = 12

// The ladder's state.
export const DAMPED_SPEED = 0
export const DAMPED_OUTPUT = 1
export const RINGING_SPEED = 2
export const RINGING_OUTPUT = 3
/** The sum of the squares of the filter's output, until it is read. */
export const ENERGY = 4
// The oscillator's, as integers: the sub-oscillator's phase and its step, and the saw's place in `BASS_SAWS`.
export const PHASE = 5
export const INCREMENT = 6
export const SAW = 7
// The drive's.
export const DC = 8
/** Two words: the last input of the plain saturation, and its root. */
export const PLAIN_LAST = 9
/** The plain drive needs no more state than this. */
export const PLAIN_WORDS = 11
/** The same two, for the oversampled saturation. */
export const LAST = 11
/** Rises from 0 to 1 as a note goes over from the plain drive to the oversampled one. */
export const BLEND = 13
/** A word for each all-pass, in the order of their coefficients. */
export const UP = 14
export const DOWN = 24
/** Two words for each of two filters. */
export const SMOOTHING = 34

// Where the all-passes for twice, four and eight times the sample rate begin among `DRIVE_COEFFICIENTS`.
export const TWICE = 0
export const FOUR_TIMES = 6
export const EIGHT_TIMES = 8
/** Gain, then two of feedback, for each of two filters. */
export const LOW_PASS = 10

// The sample player has a copy of the memory to itself, for four voices side by side, 16 bytes a value.
/** Its voices are worked out and rendered this many frames at a time. */
export const SPAN = 2 * BLOCK
/** A place in a window is a 32-bit number, with this many bits after the point. */
export const FRACTION_BITS = 19
/** Of those, interpolation goes by the first so many. */
export const PHASE_BITS = 10
/** In frames of a sample for each one of the output. A span of them fits the bits before the point. */
export const FASTEST_STEP = 63
export const ZONE_FRACTION = 1024
export const ZONE_STEP = ZONE_FRACTION + 16
/** All ones where the filter is heard. */
export const ZONE_FILTERS = ZONE_STEP + 16
export const ZONE_DAMPING = ZONE_FILTERS + 16
/** The filter's state. */
export const ZONE_BAND = ZONE_DAMPING + 16
export const ZONE_LOW = ZONE_BAND + 16
/** Ramps: the value at the span's end, then the step for each frame. */
export const ZONE_TANGENT = ZONE_LOW + 16
export const ZONE_RISE = ZONE_TANGENT + 32
export const ZONE_MID = ZONE_RISE + 32
export const ZONE_SIDE = ZONE_MID + 32
/** Three of the filter, then their steps. */
export const ZONE_COEFFICIENTS = ZONE_SIDE + 32
/** For each frame of a span: where its taps and weights lie, the voices' samples, and the sums of all so far. */
export const ZONE_TAPS_AT = ZONE_COEFFICIENTS + 6 * 16
export const ZONE_WEIGHTS_AT = ZONE_TAPS_AT + 16 * SPAN
export const ZONE_SAMPLES = ZONE_WEIGHTS_AT + 16 * SPAN
export const ZONE_MID_MIX = ZONE_SAMPLES + 16 * SPAN
export const ZONE_SIDE_MIX = ZONE_MID_MIX + 16 * SPAN
/** Spans of 64-bit floats, with the lanes added up. */
export const ZONE_MID_SUM = ZONE_SIDE_MIX + 16 * SPAN
export const ZONE_SIDE_SUM = ZONE_MID_SUM + 8 * SPAN
/** For each phase, the weights of four frames. */
export const ZONE_WEIGHTS = ZONE_SIDE_SUM + 8 * SPAN
/** For each lane, the frames of its sample that the span draws on, as 32-bit floats. */
export const ZONE_WINDOWS = ZONE_WEIGHTS + (16 << PHASE_BITS)
export const WINDOW_BYTES = 4 * (FASTEST_STEP * SPAN + 16)
/** Pages of the samples that were played lately, as the samples hold them. */
export const ZONE_CACHE = ZONE_WINDOWS + 4 * WINDOW_BYTES
export const CACHE_PAGE_BYTES = 1024
export const CACHE_PAGES = 4096
/** With room for reading past the last page. */
export const ZONE_BYTES = ZONE_CACHE + (CACHE_PAGES + 1) * CACHE_PAGE_BYTES

// So has the mixer. It begins with its buses, each as a `StereoBuffer` lays it out.
export const RIGHT = 8 * BUFFER_FRAMES
export const DRY_BUS = 0
export const DELAY_BUS = DRY_BUS + 2 * RIGHT
export const REVERB_BUS = DELAY_BUS + 2 * RIGHT
/** A block of 64-bit floats each, with room for two more: what a strip is given, and what it makes of that. */
export const STRIP_MID = REVERB_BUS + 2 * RIGHT
export const STRIP_SIDE = STRIP_MID + 8 * (BLOCK + 2)
export const STRIP_LEFT = STRIP_SIDE + 8 * (BLOCK + 2)
export const STRIP_RIGHT = STRIP_LEFT + 8 * (BLOCK + 2)
/** The highest level of the strip or the return in hand. */
export const MIXER_PEAK = STRIP_RIGHT + 8 * (BLOCK + 2)
/** The value at the block's end and the step for each frame, of a strip's gains: left, right, and one for each bus. An effect has one. */
export const MIXER_GAINS = MIXER_PEAK + 16

// The limiter's settings. The first three are 64-bit floats, and the others count frames.
export const LIMITER_CEILING = MIXER_GAINS + 5 * 16
export const LIMITER_RECOVERY = LIMITER_CEILING + 8
/** The largest share of the level that was taken away. */
export const LIMITER_MOST = LIMITER_RECOVERY + 8
export const LIMITER_LATENCY = LIMITER_MOST + 8
export const LIMITER_HOLD = LIMITER_LATENCY + 4
/** Its state: the gain that the peaks allow, the frames for which that holds, and its place in the rings. */
export const LIMITER_ALLOWED = LIMITER_HOLD + 4
export const LIMITER_HELD = LIMITER_ALLOWED + 8
export const LIMITER_POSITION = LIMITER_HELD + 4
/** The sum of the reductions, which follow. With the delayed frames, they are rings as long as the look-ahead. */
export const LIMITER_SUM = LIMITER_POSITION + 4
export const LIMITER_REDUCTIONS = LIMITER_SUM + 8
/** A millisecond at 768 kHz. */
export const LONGEST_LOOK_AHEAD = 768
export const LIMITER_DELAYED = LIMITER_REDUCTIONS + 8 * LONGEST_LOOK_AHEAD

// Then comes the reverb. Its eight lines share one ring, frame by frame, as do its eight diffusers.
/** Eight lengths each, in bytes of their ring. */
export const REVERB_LINES = LIMITER_DELAYED + 16 * LONGEST_LOOK_AHEAD
export const REVERB_DIFFUSERS = REVERB_LINES + 32
/** Ramps: the values at the block's end, then the steps for each frame. */
export const REVERB_GAINS = REVERB_DIFFUSERS + 32
export const REVERB_WIDTH = REVERB_GAINS + 64
export const REVERB_HIGH_CUT = REVERB_WIDTH + 8
export const REVERB_RUMBLE_RATE = REVERB_HIGH_CUT + 4
/** One less than the bytes of each ring, and the address of the second. */
export const REVERB_LINE_MASK = REVERB_RUMBLE_RATE + 4
export const REVERB_DIFFUSER_MASK = REVERB_LINE_MASK + 4
export const REVERB_DIFFUSER_RING = REVERB_DIFFUSER_MASK + 4
/** Where the rings are written next. */
export const REVERB_POSITION = REVERB_DIFFUSER_RING + 4
/** From here on, all is 0 in silence: the state of each line's filter, that of each side's, and the rings. */
export const REVERB_DAMPED = REVERB_POSITION + 4
export const REVERB_RUMBLE = REVERB_DAMPED + 32
export const REVERB_LINE_RING = REVERB_RUMBLE + 32
