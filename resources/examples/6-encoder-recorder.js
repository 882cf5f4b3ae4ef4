// Encoder recorder
// Encoder 1 turns the filter of a bass line, and a pattern_time records it.
//   Key 1: record, then play, then stop
//   Key 2: erase
//   Key 3: hold to overdub
// The pattern is saved in the set after each change, and loaded when the script starts.

const pattern = pattern_time.new()
let position = 40

function turnTo(event) {
  position = event.value
  chnset(150 * 2 ** (position / 20), 'bass.cutoff')
}
pattern.process = turnTo

function save() {
  const { event, time, count, time_factor } = pattern
  tab.save({ event, time, count, time_factor }, 'encoder')
}

function init() {
  const saved = tab.load('encoder')
  if (saved) Object.assign(pattern, saved)
  print(
    pattern.count > 0
      ? `Loaded ${pattern.count} moves. Key 1 plays them.`
      : 'Press key 1, then turn encoder 1.',
  )
  turnTo({ value: position })
  loopevent('line', { instrument: 'bass', degrees: [-14, -14, -7, -10], rhythm: [0.5] })
}

function enc(n, delta) {
  if (n !== 1) return
  const event = { value: Math.min(100, Math.max(0, position + delta)) }
  turnTo(event)
  pattern.watch(event)
}

function cycle() {
  if (pattern.rec) {
    pattern.rec_stop()
    pattern.start()
  } else if (pattern.play) pattern.stop()
  else if (pattern.count > 0) pattern.start()
  else pattern.rec_start()
}

function key(n, z) {
  if (n === 3) pattern.set_overdub(z)
  else if (z === 0) return
  else if (n === 1) cycle()
  else pattern.clear()
  print(pattern.rec ? 'recording' : pattern.overdub ? 'overdubbing' : pattern.play ? 'playing' : 'stopped')
  save()
}
