import { clipNumbers } from '../../src/core/model/set/clips'
import { seededRandom } from '../midi/random'

/** The part of a random show that records, launches, holds and rearranges clips. */
export function randomClips(seed: number, { engine, plan, command, until, perform }) {
  const random = seededRandom(seed + 4e9)
  const pick = (...choices) => choices[Math.floor(random() * choices.length)]
  const { clock } = engine
  const anyCell = () => ({ slot: pick(1, 2, 3, 4), clip: pick(1, 2, 3) })
  const filled = () =>
    pick(
      ...engine.set.slots.flatMap((slot, index) =>
        clipNumbers(slot).map((clip) => ({ slot: index + 1, clip })),
      ),
    ) ?? anyCell()
  const beside = () => ({ slot: filled().slot, clip: pick(1, 2, 3, 4) })
  const nearLine = () => {
    const grid = pick(1, 4)
    const line = clock.timeOfBeat(Math.ceil(clock.beat / grid + 0.2) * grid)
    return Math.max(clock.now, line + pick(0, 0.03, 0.3) * (2 * random() - 1))
  }
  const isRecording = ({ slot }) => engine.slot(slot).recording

  function record() {
    const cell = beside()
    command({ type: 'clip.launch', ...cell })
    perform(pick(0, 3, 4))
    until(nearLine())
    if (isRecording(cell)) command({ type: 'clip.launch', ...cell, ...pick({}, {}, { clip: pick(1, 2, 3) }) })
    if (isRecording(cell)) command({ type: 'slot.record', slot: cell.slot })
  }

  function launch() {
    until(nearLine())
    const cell = filled()
    command({ type: 'clip.launch', ...cell })
    if (isRecording(cell)) command({ type: 'slot.record', slot: cell.slot })
  }

  function fill() {
    const cell = filled()
    command({ type: 'clip.hold', ...cell, on: true })
    plan([[clock.now + pick(0.1, 0.8, 2), { type: 'clip.hold', ...cell, on: false }]])
  }

  /** Each is one step to undo, or none. */
  const edit = () =>
    command(
      pick(
        { type: 'clip.copy', ...filled() },
        { type: 'clip.copy', ...filled(), to: anyCell() },
        { type: 'clip.move', ...filled(), to: anyCell() },
        { type: 'clip.move', ...filled(), to: beside() },
        { type: 'clip.delete', ...filled() },
        { type: 'slot.update', ...filled(), settings: pick({ speed: 2 }, { sync: pick(0, 4) }) },
      ),
    )
  const stop = () => command({ type: 'slot.stop', slot: filled().slot, at: pick('bar', 'loopEnd') })
  const select = () => command({ type: 'clip.select', ...beside() })

  return {
    edit,
    perhapsMove() {
      for (let count = pick(0, 1, 2, 3); count > 0; count--)
        pick(record, record, launch, launch, fill, edit, edit, stop, select)()
    },
  }
}
