/**
 * Runs the exit handlers of a worker that is stuck in a loop; `terminate` skips them. Only that thread can release
 * the notes on its virtual port, and only the inspector can break into running code.
 */
export async function runExitHandlers(workerName: string, patienceMs: number): Promise<void> {
  // Some builds of Node have no inspector.
  const { Session } = await import('node:inspector')
  const session = new Session()
  const message = JSON.stringify({
    id: 1,
    method: 'Runtime.evaluate',
    params: { expression: 'process.emit("exit")' },
  })
  let timer: NodeJS.Timeout | undefined
  session.connect()
  await new Promise((resolve) => {
    timer = setTimeout(resolve, patienceMs)
    session.on('NodeWorker.receivedMessageFromWorker', resolve)
    session.on('NodeWorker.attachedToWorker', ({ params: { sessionId, workerInfo } }) => {
      if (workerInfo.title.endsWith(workerName))
        session.post('NodeWorker.sendMessageToWorker', { sessionId, message })
    })
    session.post('NodeWorker.enable', { waitForDebuggerOnStart: false })
  })
  clearTimeout(timer)
  session.disconnect()
}
