import { parentPort, workerData } from 'node:worker_threads'
import { Sender } from '../live/sender/sender'

new Sender(parentPort!, workerData).run()
