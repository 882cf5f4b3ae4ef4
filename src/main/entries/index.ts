import { app } from 'electron'
import { launch } from '../app/launch'
import { fileToLaunchWith } from '../app/launch-arguments'

const file = fileToLaunchWith()
// One app owns the ports and the journal. A second launch hands its file to the first.
if (app.requestSingleInstanceLock({ file })) void launch(file)
else app.exit()
