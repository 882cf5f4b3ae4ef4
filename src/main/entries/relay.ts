import { requestPriority } from '../system/priority/priority'
import { runRelay } from '../relay/relay'

requestPriority('prompt')
runRelay(process.parentPort)
