// Uneven tune
// A function plays one note, then schedules itself on the next value of a rhythm.
// Change the degrees or the rhythm while it plays, and run it again.

temposet(90)

function melody() {
  schedule('keys', 0, tempodur(0.3), 0.5, cpstuni(iterArr([0, 4, 2, 7, 5, 4, -1], 'tune')))
  schedule(melody, nextrh([1 / 4, 0.15, 1 / 3, 1 / 2], 'rhythm'))
}
melody()
