import { askForTimeliness } from '../live/scheduling/ask'
import { runRelay } from '../relay/relay'

askForTimeliness('prompt')
runRelay(process.parentPort)
