// Encoder recorder
// Encoder 1 turns the filter of a bass line, a pattern_time records it, and the screen draws it.
//   Key 1: record, then play, then stop
//   Key 2: erase
//   Key 3: hold to overdub
// The pattern is saved in the set after each change, and loaded when the script starts.

const pattern = pattern_time.new()
let position = 40

function turnTo(event) {
  position = event.value
  chnset(150 * 2 ** (position / 20), 'bass.cutoff')
  redraw()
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
  const event = { value: util.clamp(position + delta, 0, 100) }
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

function state() {
  return pattern.rec ? 'recording' : pattern.overdub ? 'overdubbing' : pattern.play ? 'playing' : 'stopped'
}

function key(n, z) {
  if (n === 3) pattern.set_overdub(z)
  else if (z === 0) return
  else if (n === 1) cycle()
  else pattern.clear()
  print(state())
  save()
  redraw()
}

function drawDial() {
  const angle = (value) => util.degs_to_rads(util.linlin(0, 100, 135, 405, value))
  screen.aa(1)
  screen.line_width(3)
  screen.level(3)
  screen.arc(22, 33, 18, angle(0), angle(100))
  screen.stroke()
  screen.level(15)
  screen.arc(22, 33, 18, angle(0), angle(position))
  screen.stroke()
  screen.aa(0)
  screen.move(22, 36)
  screen.text_center(Math.round(position))
}

// One column for each of up to 76 moves. Those that have been played in this pass are brighter.
function drawMoves() {
  const moves = /** @type {{ value: number }[]} */ (pattern.event)
  const played = pattern.play ? pattern.step : 0
  const columns = Math.min(moves.length, 76)
  for (let column = 0; column < columns; column++) {
    const index = Math.floor((column * moves.length) / columns)
    const height = 1 + Math.round(moves[index].value * 0.36)
    screen.level(index < played ? 12 : 3)
    screen.rect(52 + column, 50 - height, 1, height)
    screen.fill()
  }
}

function redraw() {
  screen.clear()
  screen.level(15)
  screen.move(0, 6)
  screen.text(state())
  screen.move(128, 6)
  screen.text_right(`${pattern.count} moves`)
  drawDial()
  drawMoves()
  screen.level(5)
  screen.move(64, 62)
  screen.text_center('K1 go    K2 erase    K3 dub')
  screen.update()
}
