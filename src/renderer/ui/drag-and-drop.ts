import type { Attachment } from 'svelte/attachments'

/** What can be dragged within the window. A pattern goes by its id in the library. */
interface Cargo {
  slot: number
  clip: { slot: number; clip: number }
  scene: number
  part: number
  pattern: string
}

interface Drop {
  /** Alt or Ctrl was down. */
  readonly copies: boolean
  /** On the right half. */
  readonly after: boolean
}

/** `files` only marks the place while files are over it: `FileDrop` opens them. */
type DropHandlers = { [Kind in keyof Cargo]?: (cargo: Cargo[Kind], drop: Drop) => void } & { files?: true }

const PREFIX = 'application/x-knobloop-'

export function putCargo<Kind extends keyof Cargo>(event: DragEvent, kind: Kind, cargo: Cargo[Kind]): void {
  event.dataTransfer?.setData(PREFIX + kind, JSON.stringify(cargo))
}

/** While something that it takes is over the element, that has `data-dropping`: "before" or "after". */
export function takesDrops(handlers: DropHandlers): Attachment<HTMLElement> {
  const kindOf = ({ dataTransfer }: DragEvent): keyof DropHandlers | undefined =>
    (Object.keys(handlers) as (keyof DropHandlers)[]).find((kind) =>
      dataTransfer?.types.includes(kind === 'files' ? 'Files' : PREFIX + kind),
    )

  return (element) => {
    const listening = new AbortController()
    const { signal } = listening
    const unmark = (): void => void delete element.dataset.dropping

    function dropOf({ altKey, ctrlKey, clientX }: DragEvent): Drop {
      const { left, width } = element.getBoundingClientRect()
      return { copies: altKey || ctrlKey, after: clientX > left + width / 2 }
    }

    function onDragOver(event: DragEvent): void {
      if (!kindOf(event)) return
      event.preventDefault()
      element.dataset.dropping = dropOf(event).after ? 'after' : 'before'
    }

    function onDrop(event: DragEvent): void {
      unmark()
      const kind = kindOf(event)
      if (!kind || kind === 'files') return
      handlers[kind]!(JSON.parse(event.dataTransfer!.getData(PREFIX + kind)) as never, dropOf(event))
    }

    element.addEventListener('dragover', onDragOver, { signal })
    element.addEventListener('dragleave', unmark, { signal })
    element.addEventListener('drop', onDrop, { signal })
    return () => listening.abort()
  }
}

/** The number that an item of a row ends up with, when it is dropped beside another. */
export function placeBeside(moved: number, other: number, after: boolean): number {
  const gap = other + Number(after)
  return gap > moved ? gap - 1 : gap
}
