import { soundService } from '../sounds/sound-service'
import { lowerPriority } from '../system/priority/priority'
import { serve } from '../threads/service-thread'

lowerPriority()
serve(soundService)
