// Drifting bass
// A bass line loops, while its filter slides to a new place every bar.

temposet(112)
scale('minor pentatonic', 33)
chnset(60, 'bass.resonance')
patchsig('bass', 'delay', 0.15)

// The rhythm is in beats, and a negative value is a rest.
loopevent('line', {
  instrument: 'bass',
  degrees: [0, 0, 5, 0, 3, 4, 0, 6, 5],
  rhythm: [0.5, 0.25, 0.25, -0.5, 0.5, 0.25, 0.5, 0.25, 0.5, 0.5],
  amplitude: [0.8, 0.5, 0.65],
})

clock.run(async () => {
  for (;;) {
    linslide('bass.cutoff', 3, random(150, 4000))
    await clock.sync(4)
  }
})
