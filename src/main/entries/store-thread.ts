import { workerData } from 'node:worker_threads'
import { Journal } from '../store/journal'
import { serve, warn } from '../threads/service-thread'
import { lowerPriority } from '../system/priority/priority'
import { storeService } from '../store/store-service'

const journal = new Journal(workerData as string, (cause) =>
  warn(`Unsaved work is not protected against a crash. ${cause}`),
)
lowerPriority()
serve(storeService(journal))
