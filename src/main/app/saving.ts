import { basename, parse } from 'node:path'
import { emptySet } from '../../core/model/set/set'
import { safeFileName } from '../../core/util/text'
import type { AppServices } from './services'
import { FILE_TYPES } from './dialogs'

export function rememberSetFile({ settings }: AppServices, path: string): void {
  settings.update({ lastSet: { path } })
  settings.addRecentFile(path)
}

/** Resolves to false if it was cancelled. */
export async function saveSet(services: AppServices): Promise<boolean> {
  const { path } = services.openSet.saveState
  if (path === null) return saveSetAs(services)
  await writeSetTo(services, path)
  return true
}

export async function saveSetAs(services: AppServices): Promise<boolean> {
  const { dialogs, engine, openSet } = services
  const current = openSet.saveState.path
  const name = current ? parse(current).name : safeFileName(engine.set.name)
  const path = await dialogs.fileToSave('Save set', FILE_TYPES.set, name)
  if (path === null) return false
  if (engine.set.name === emptySet().name) {
    engine.command({ type: 'set.update', fields: { name: safeFileName(parse(path).name) } })
  }
  await writeSetTo(services, path)
  return true
}

/** Asks about unsaved work. Resolves to whether the open set may go; a save that fails rejects, and so keeps it. */
export async function mayCloseSet(services: AppServices): Promise<boolean> {
  if (!(await services.openSet.hasUnsavedWork())) return true
  const { path } = services.openSet.saveState
  const answer = await services.dialogs.ask({
    message: `Save the changes to “${path ? basename(path) : services.engine.set.name}”?`,
    detail: 'They will be lost if you don’t.',
    buttons: ['Save', 'Don’t save', 'Cancel'],
    safe: 'Cancel',
  })
  return answer === 'Save' ? saveSet(services) : answer === 'Don’t save'
}

async function writeSetTo(services: AppServices, path: string): Promise<void> {
  await services.openSet.save(path)
  rememberSetFile(services, path)
}
