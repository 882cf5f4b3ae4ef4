import { app } from 'electron'
import { fileToLaunchWith } from '../app/launch-arguments'
import { createFileThread } from '../store/threads'

const file = fileToLaunchWith()
// One app owns the ports and the journal. A second launch hands its file to the first.
if (app.requestSingleInstanceLock({ file })) {
  // The thread that will read the first set starts up on another core while the rest of the app loads.
  const files = createFileThread()
  files.prepare()
  const { launch } = await import('../app/launch')
  void launch(file, files)
} else {
  app.exit()
}
