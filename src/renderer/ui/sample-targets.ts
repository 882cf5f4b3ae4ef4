import type { DropPlace } from '../../preload/api'

/** What an audio file would replace if it were dropped here. */
export interface SampleTarget {
  readonly place: DropPlace
  /** Such as "Snare". */
  readonly name: string
}

type TargetAt = (event: MouseEvent) => SampleTarget | undefined

const targets = new WeakMap<Element, TargetAt>()

/** An attachment for an element that takes audio files. */
export function takesSamples(targetAt: TargetAt): (element: Element) => () => void {
  return (element) => {
    targets.set(element, targetAt)
    return () => void targets.delete(element)
  }
}

export function sampleTargetOf(event: DragEvent): SampleTarget | undefined {
  for (let element = event.target as Element | null; element; element = element.parentElement) {
    const target = targets.get(element)?.(event)
    if (target) return target
  }
  return undefined
}
