import { z } from 'zod'
import { LIMITS } from '../util/limits'

export const nameSchema = z.string().max(LIMITS.nameLength)
export const portNameSchema = z.string().max(300)
