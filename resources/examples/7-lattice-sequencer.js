// Lattice sequencer
// Two sequins of different lengths chase each other over a scale. Every param is a knob beside this text:
// turn one there and back with Keep turning on, and the sequencer plays your gesture.
//   Encoders: root, density, gate
//   Key 2: new tune
//   Key 3: back to the first step

const RATES = [1 / 4, 1 / 8, 1 / 12, 1 / 16]
const tune = sequins([0, 4, 2, sequins([7, 5]), 3, 1, sequins([9, 6]).every(2)])
const accents = sequins([0.7, 0.3, 0.45, 0.3, 0.55])
const pulse = lattice.new()
const melody = pulse.new_sprocket({ action: playStep })
pulse.new_sprocket({ action: playRoot, division: 1 })

const trail = []
let notes = []

function playStep() {
  const [degree, accent] = [tune(), accents()]
  const sounds = random(100) < params.get('density')
  const seconds = tempodur(4 * melody.division * params.get('gate'))
  if (sounds) schedule('keys', 0, seconds, accent, musicutil.note_num_to_freq(notes[degree]))
  trail.push({ degree, level: sounds ? accent * 20 : 1 })
  if (trail.length > 16) trail.shift()
  redraw()
}

function playRoot() {
  schedule('bass', 0, tempodur(3), 0.4, musicutil.note_num_to_freq(params.get('root') - 24))
}

function buildScale() {
  notes = musicutil.generate_scale_of_length(params.get('root'), params.get('scale'), 10)
}

function newTune() {
  tune.settable(tune.data.map(() => Math.floor(random(10))))
}

function init() {
  const scales = musicutil.SCALES.slice(0, 12).map(({ name }) => name)
  params.add_separator('Notes')
  params.add_number('root', 'Root', 48, 72, 57, (param) => musicutil.note_num_to_name(param.get(), true))
  params.add_option('scale', 'Scale', scales, 12)
  params.add_control('density', 'Density', controlspec.new(0, 100, 'lin', 1, 85, '%'))
  params.add_trigger('tune', 'New tune')
  params.add_separator('Time')
  params.add_option('rate', 'Rate', ['1/4', '1/8', '1/12', '1/16'], 4)
  params.add_number('swing', 'Swing', 50, 75, 56)
  params.add_control('gate', 'Gate', controlspec.new(0.1, 4, 'exp', 0, 0.8))

  params.set_action('root', buildScale)
  params.set_action('scale', buildScale)
  params.set_action('tune', newTune)
  params.set_action('rate', (rate) => melody.set_division(RATES[rate - 1]))
  params.set_action('swing', (swing) => melody.set_swing(swing))
  params.bang()
}

clock.transport.start = () => pulse.hard_restart()
clock.transport.stop = () => pulse.stop()

function enc(n, delta) {
  params.delta(['root', 'density', 'gate'][n - 1], delta)
  redraw()
}

function key(n, z) {
  if (z === 1 && n === 2) newTune()
  if (z === 1 && n === 3) tune.reset()
}

function redraw() {
  screen.clear()
  screen.level(15)
  screen.move(0, 6)
  screen.text(`${params.string('root')} ${params.string('scale')}`)
  screen.move(128, 6)
  screen.text_right(params.string('density'))
  trail.forEach(({ degree, level }, step) => {
    screen.level(level)
    screen.rect(8 * step, 59 - 5 * degree, util.clamp(7 * params.get('gate'), 1, 7), 4)
    screen.fill()
  })
  screen.update()
}
