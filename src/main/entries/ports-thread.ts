import { parentPort } from 'node:worker_threads'
import { servePorts } from '../live/ports/serve-ports'

servePorts(parentPort!)
