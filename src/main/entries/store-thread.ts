import { workerData } from 'node:worker_threads'
import { Journal } from '../store/journal'
import { serve, warn } from '../store/service-thread'
import { stepBack } from '../store/step-back'
import { storeService } from '../store/store-service'

const journal = new Journal(workerData as string, (cause) =>
  warn(`Unsaved work is not protected against a crash. ${cause}`),
)
stepBack()
serve(storeService(journal))
