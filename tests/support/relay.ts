import { expect, type ElectronApplication } from '@playwright/test'

export const relayId = (app: ElectronApplication) =>
  app.evaluate(({ app }) => app.getAppMetrics().find(({ name }) => name === 'Knobloop sound relay')?.pid)

/** Resolves when the app has noticed. */
export async function killRelay(app: ElectronApplication) {
  await expect.poll(() => relayId(app)).toBeTruthy()
  const id = (await relayId(app))!
  process.kill(id, 'SIGKILL')
  await expect.poll(() => relayId(app)).not.toBe(id)
}
