import type { RunningApp } from './app'

/** Runs code on one of the app's threads, to make it fail. */
export function onThread({ app }: Pick<RunningApp, 'app'>, script: string, expression: string) {
  return app.evaluate(
    (_electron, { script, expression }) => {
      const session = new (process.getBuiltinModule('node:inspector').Session)()
      session.connect()
      let done = false
      session.on('NodeWorker.attachedToWorker', ({ params: { sessionId, workerInfo } }) => {
        if (done || !workerInfo.url.endsWith(script)) return
        done = true
        const params = { expression: `setImmediate(() => { ${expression} })` }
        const message = JSON.stringify({ id: 1, method: 'Runtime.evaluate', params })
        session.post('NodeWorker.sendMessageToWorker', { sessionId, message })
      })
      session.post('NodeWorker.enable', { waitForDebuggerOnStart: false })
    },
    { script, expression },
  )
}
