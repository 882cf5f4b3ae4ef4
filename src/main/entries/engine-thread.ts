import { parentPort, workerData } from 'node:worker_threads'
import { runLiveEngine } from '../live/live-engine'

await runLiveEngine(parentPort!, workerData)
