import { parentPort } from 'node:worker_threads'
import { serveWatcher } from '../live/ports/serve-watcher'

serveWatcher(parentPort!)
