import { workerData } from 'node:worker_threads'
import { serveLink } from '../live/link/serve-link'

serveLink(workerData)
