import { spawn } from 'node:child_process'

const INHIBITORS: Partial<Record<NodeJS.Platform, readonly [string, ...string[]]>> = {
  linux: ['systemd-inhibit', '--what=sleep:idle', '--who=Knobloop', '--why=Playing'],
  darwin: ['caffeinate', '-i'],
}

/** Asks the system to stay awake until the returned function is called. Where it cannot be asked, nothing happens. */
export function holdOffSleep(): () => void {
  const [program, ...flags] = INHIBITORS[process.platform] ?? []
  if (!program) return () => {}
  // The hold lasts as long as `cat` does, and that ends with this process, however this ends.
  const child = spawn(program, [...flags, 'cat'], { stdio: ['pipe', 'ignore', 'ignore'] })
  child.on('error', () => {})
  return () => void child.stdin.destroy()
}
