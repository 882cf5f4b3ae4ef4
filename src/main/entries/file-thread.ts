import { fileService } from '../store/file-service'
import { serve } from '../threads/service-thread'
import { lowerPriority } from '../system/priority/priority'

// The priority is lowered only later: the first set is read while nothing plays, and the window waits for it.
setTimeout(lowerPriority, 3000)
serve(fileService)
