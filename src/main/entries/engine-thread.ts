import { parentPort, workerData } from 'node:worker_threads'
import { runLiveEngine } from '../live/engine/live-engine'

await runLiveEngine(parentPort!, workerData)
