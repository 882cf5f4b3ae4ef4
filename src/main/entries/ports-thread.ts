import { workerData } from 'node:worker_threads'
import { servePorts } from '../live/ports/ports-thread'

servePorts(workerData)
