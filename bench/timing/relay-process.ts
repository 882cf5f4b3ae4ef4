// The app's relay, with no worklet to pass the packets on to.
import { PipeReader } from '../../src/main/relay/pipe'

const reader = new PipeReader(
  (address) => process.send!(address),
  () => {},
)
process.on('disconnect', () => reader.close())
