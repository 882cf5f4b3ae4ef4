import { workerData } from 'node:worker_threads'
import { serveOsc } from '../live/osc/serve-osc'

serveOsc(workerData)
