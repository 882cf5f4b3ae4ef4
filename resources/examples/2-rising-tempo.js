// Rising tempo
// The tempo climbs from 60 to 510 and begins again, and every note still lands on its beat.

temposet(60)

function pulse() {
  // A direction of 0.27 stays on each degree for three or four beats.
  const degree = iterArr([0, 1, 4, 3, 4, 5], 'climb', 0.27)
  schedule('keys', 0, tempodur(0.8), 0.5, cpstuni(degree))
  schedule(pulse, nextbeat(1))
}
pulse()

clock.run(async () => {
  for (;;) {
    await clock.sync(1 / 2)
    temposet(wrap(tempoget() + 3, 60, 510))
  }
})
