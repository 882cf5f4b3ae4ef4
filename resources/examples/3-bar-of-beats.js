// Bar of beats
// onbeat gives the wait to a place in the bar, so one call lays out all four beats.

temposet(110)
scale('minor')

function bar() {
  schedule('keys', onbeat(0, 4), tempodur(1.5), 0.6, cpstuni(0))
  schedule('keys', onbeat(1.75, 4), tempodur(0.2), 0.4, cpstuni(2))
  schedule('keys', onbeat(2, 4), tempodur(0.4), 0.5, cpstuni(4))
  schedule('keys', onbeat(2.5, 4), tempodur(0.4), 0.4, cpstuni(3))
  schedule('keys', onbeat(3, 4), tempodur(0.9), 0.5, cpstuni(iterArr([6, -1], 'turn')))
  schedule(bar, nextbeat(4))
}
bar()
