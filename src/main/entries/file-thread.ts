import { fileService } from '../store/file-service'
import { serve } from '../store/service-thread'

serve(fileService)
