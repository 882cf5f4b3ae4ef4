import { createSubscriber } from 'svelte/reactivity'
import { beatAt } from '../../core/time/clock'
import { travelAt, type Motion } from '../../core/model/pattern/motion'
import { session } from './session.svelte'

const subscribe = createSubscriber((update) => {
  let request = requestAnimationFrame(function onFrame() {
    request = requestAnimationFrame(onFrame)
    update()
  })
  return () => cancelAnimationFrame(request)
})

/** The engine's time. Whatever reads it runs again on each frame; while nothing does, no frames are requested. */
export function frameTime(): number {
  subscribe()
  return session.engineNow()
}

export function frameBeat(): number {
  return beatAt(session.live.transport.origin, frameTime())
}

export function frameTravel(motion: Motion): number {
  return Math.max(0, travelAt(motion, motion.unit === 'beats' ? frameBeat() : frameTime()))
}
