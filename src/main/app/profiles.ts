import { app } from 'electron'
import { mkdir, readdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { aboutFile } from '../../core/formats/document'
import { readProfile, writeProfile } from '../../core/formats/native/profile-file'
import { mappingsToSave } from '../../core/midi/mapping/profiles'
import { withoutTwinNumber } from '../../core/midi/port-names'
import {
  MAX_PROFILE_MAPPINGS,
  MAX_PROFILES,
  type InstalledProfile,
  type Profile,
} from '../../core/model/set/profile'
import { safeFileName } from '../../core/util/text'
import { messageOf, UserError } from '../../core/util/user-error'
import { writeAtomically } from '../files/atomic-write'
import { writeFailure } from '../files/file-errors'
import { readFileBytes } from '../files/plain-file'
import { FILE_TYPES } from './dialogs'
import { RESOURCES } from '../resources'
import { showNotes, type AppServices } from './services'

// The user's profiles are files in a folder of the app's data. The engine is sent them all whenever they change.

const EXTENSION = '.knobprofile'

interface ProfileFile {
  readonly path: string
  readonly profile: InstalledProfile
}

/** Gives the engine the profiles, and warns of any file that cannot be used. */
export async function loadProfiles(services: AppServices): Promise<void> {
  const { files, problems } = await readAll()
  const profiles = files.map(({ profile }) => profile)
  services.engine.command({ type: 'midi.profiles', profiles })
  showNotes(services, problems)
}

export async function openProfile(services: AppServices): Promise<void> {
  const path = await services.dialogs.fileToOpen('Open profile', [FILE_TYPES.profile])
  if (!path) return
  const profile = await readProfileFile(path)
  if (profile.mode && !(await trustsSysEx(services, profile))) return
  await install(services, profile)
}

async function trustsSysEx({ dialogs }: AppServices, { name, ports }: Profile): Promise<boolean> {
  const answer = await dialogs.ask({
    message: `Add the profile “${name}”, which sends SysEx?`,
    detail: `SysEx sets a controller’s mode, but can also overwrite a device’s memory. It goes to any device with “${ports.join('” or “')}” in its name.`,
    buttons: ['Add', 'Cancel'],
    safe: 'Cancel',
  })
  return answer === 'Add'
}

/** Writes what an input's controls work now to a file for sharing, and makes that the input's profile. */
export async function saveProfile(services: AppServices, input: string): Promise<void> {
  const { engine, dialogs } = services
  await engine.flush()
  const applied = engine.snapshot?.live.midi.profiles.find(({ inputs }) => inputs.includes(input))
  const base = (await readAll()).files.find(
    ({ profile }) => profile.name === applied?.name && profile.builtIn === applied.builtIn,
  )?.profile
  const mappings = mappingsToSave(input, engine.set.mappings, base?.mappings)
  if (mappings.length === 0)
    throw new UserError(`Nothing on “${input}” is mapped yet. Map it in Learn mode first.`)
  if (mappings.length > MAX_PROFILE_MAPPINGS)
    throw new UserError(
      `A profile holds at most ${MAX_PROFILE_MAPPINGS} mappings, and this has ${mappings.length}.`,
    )
  const port = withoutTwinNumber(input)
  const profile = { name: port.slice(0, 200), ports: [port], ...base, mappings }
  const path = await dialogs.fileToSave('Save profile', FILE_TYPES.profile, safeFileName(profile.name))
  if (!path) return
  await writeAtomically(path, [writeProfile(profile)], { keepPrevious: true })
  await install(services, profile)
}

export async function removeProfile(services: AppServices, name: string): Promise<void> {
  const file = (await readAll()).files.find(({ profile }) => !profile.builtIn && profile.name === name)
  if (file && (await confirm(services, 'Remove', name))) await rm(file.path)
  await loadProfiles(services)
}

async function install(services: AppServices, profile: Profile): Promise<void> {
  const folder = userFolder()
  const { files, names } = await readAll()
  const earlier = files.find((file) => !file.profile.builtIn && file.profile.name === profile.name)
  if (!earlier && files.length >= MAX_PROFILES)
    throw new UserError(`There can be at most ${MAX_PROFILES} profiles. Remove one first.`)
  if (earlier && !(await confirm(services, 'Replace', profile.name))) return
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw writeFailure(folder, error)
  })
  let number = 1
  while (names.includes(`profile-${number}${EXTENSION}`)) number++
  await writeAtomically(earlier?.path ?? join(folder, `profile-${number}${EXTENSION}`), [
    writeProfile(profile),
  ])
  await loadProfiles(services)
}

async function confirm({ dialogs }: AppServices, verb: 'Remove' | 'Replace', name: string): Promise<boolean> {
  const answer = await dialogs.ask({
    message: `${verb} your profile “${name}”?`,
    detail: 'Copies that you have saved elsewhere are not touched.',
    buttons: [verb, 'Cancel'],
    safe: 'Cancel',
  })
  return answer === verb
}

/** `names` are those of all the files in the user's folder. */
async function readAll(): Promise<{ files: ProfileFile[]; problems: string[]; names: string[] }> {
  const [files, problems]: [ProfileFile[], string[]] = [[], []]
  let names: string[] = []
  for (const folder of [RESOURCES.profiles, userFolder()]) {
    names = await readdir(folder).catch(() => [])
    for (const name of names.filter((each) => each.endsWith(EXTENSION)).sort()) {
      const path = join(folder, name)
      try {
        if (files.length >= MAX_PROFILES)
          throw new UserError(`${path}: There can be at most ${MAX_PROFILES} profiles.`)
        files.push({
          path,
          profile: { ...(await readProfileFile(path)), builtIn: folder === RESOURCES.profiles },
        })
      } catch (error) {
        problems.push(messageOf(error))
      }
    }
  }
  return { files, problems, names }
}

async function readProfileFile(path: string): Promise<Profile> {
  const bytes = await readFileBytes(path)
  return aboutFile(path, () => readProfile(bytes))
}

function userFolder(): string {
  return join(app.getPath('userData'), 'profiles')
}
