import { workerData } from 'node:worker_threads'
import { openAlarms } from '../live/lookout/alarms'
import { keepLookout, openCores } from '../live/lookout/lookout'

// It has inherited the sender's short slice and exact timers.
const [alarms, cores] = [openAlarms(), openCores()]
if (alarms && cores) keepLookout(workerData, alarms, cores)
