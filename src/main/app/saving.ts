import { basename, parse } from 'node:path'
import { emptySet } from '../../core/set/set'
import { safeFileName } from '../../core/util/file-name'
import type { Desk } from './desk'
import { FILE_TYPES } from './dialogs'

export function rememberSetFile({ settings }: Desk, path: string): void {
  settings.update({ lastSet: { path } })
  settings.addRecentFile(path)
}

/** Resolves to false if it was cancelled. */
export async function saveSet(desk: Desk): Promise<boolean> {
  const { path } = desk.openSet.standing
  if (path === null) return saveSetAs(desk)
  await writeSetTo(desk, path)
  return true
}

export async function saveSetAs(desk: Desk): Promise<boolean> {
  const { dialogs, engine, openSet } = desk
  const current = openSet.standing.path
  const name = current ? parse(current).name : safeFileName(engine.set.name)
  const path = await dialogs.fileToSave('Save set', FILE_TYPES.set, name)
  if (path === null) return false
  if (engine.set.name === emptySet().name) {
    engine.command({ type: 'set.update', fields: { name: safeFileName(parse(path).name) } })
  }
  await writeSetTo(desk, path)
  return true
}

/** Asks about unsaved work. Resolves to whether the open set may go; a save that fails rejects, and so keeps it. */
export async function mayCloseSet(desk: Desk): Promise<boolean> {
  if (!(await desk.openSet.hasUnsavedWork())) return true
  const { path } = desk.openSet.standing
  const answer = await desk.dialogs.ask({
    message: `Save the changes to “${path ? basename(path) : desk.engine.set.name}”?`,
    detail: 'They will be lost if you don’t.',
    buttons: ['Save', 'Don’t save', 'Cancel'],
    safe: 'Cancel',
  })
  return answer === 'Save' ? saveSet(desk) : answer === 'Don’t save'
}

async function writeSetTo(desk: Desk, path: string): Promise<void> {
  await desk.openSet.save(path)
  rememberSetFile(desk, path)
}
