import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The file named on this process's command line, as an absolute path. */
export function fileToLaunchWith(): string | null {
  const words = process.argv.slice(1).filter((word) => word && !word.startsWith('-'))
  // From a checkout, the first word names the app itself.
  const file = words[process.defaultApp ? 1 : 0]
  if (file === undefined) return null
  // A Linux desktop may pass a URL.
  return file.startsWith('file:///') ? fileURLToPath(file) : resolve(file)
}
