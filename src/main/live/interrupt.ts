/**
 * Makes a worker that is stuck in a loop call `process.exit`, so that its exit handlers run; `terminate` skips them.
 * Only that thread can release the notes on its virtual port, and only the inspector can break into running code.
 * Returns the function that ends the attempt.
 */
export async function interruptWorker(name: string): Promise<() => void> {
  const { Session } = await import('node:inspector')
  const session = new Session()
  session.connect()
  session.on('NodeWorker.attachedToWorker', ({ params: { sessionId, workerInfo } }) => {
    if (!workerInfo.title.endsWith(name)) return
    const message = JSON.stringify({
      id: 1,
      method: 'Runtime.evaluate',
      params: { expression: 'process.exit(1)' },
    })
    session.post('NodeWorker.sendMessageToWorker', { sessionId, message })
  })
  session.post('NodeWorker.enable', { waitForDebuggerOnStart: false })
  return () => session.disconnect()
}
