import { workerData } from 'node:worker_threads'
import { runLookout } from '../live/lookout/lookout'

runLookout(workerData)
