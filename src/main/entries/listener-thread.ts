import { parentPort, workerData } from 'node:worker_threads'
import { serveInput } from '../live/listener/serve-input'

serveInput(parentPort!, workerData)
