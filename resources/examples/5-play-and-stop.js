// Play and stop
// A clock.run task carries on when the transport stops, so this one is started and cancelled with it.
// Press Stop, then Play.

let task

async function arpeggio(root) {
  for (let step = 0; ; step++) {
    schedule('keys', 0, 0.2, 0.45, cpstuni(root + [0, 2, 4, 7][step % 4]))
    await clock.sync(1 / 2)
  }
}

clock.transport.start = () => {
  // Play can come twice with no Stop between.
  clock.cancel(task)
  task = clock.run(arpeggio, -2)
  print('playing')
}

clock.transport.stop = () => {
  clock.cancel(task)
  print('stopped')
}
