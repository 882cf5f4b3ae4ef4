import { fileService } from '../store/file-service'
import { serve } from '../store/service-thread'
import { stepBack } from '../store/step-back'

// The priority is lowered only later: the first set is read while nothing plays, and the window waits for it.
setTimeout(stepBack, 3000)
serve(fileService)
