// Starts the app with an answer ready for the question that it may ask before a test can reach it.
import { dialog } from 'electron'

globalThis.shownDialogs = []
dialog.showMessageBox = async (_window, box) => {
  globalThis.shownDialogs.push({ kind: 'message', ...box })
  const index = box.buttons.indexOf(process.env.FIRST_ANSWER)
  return { response: index < 0 ? box.cancelId : index }
}
await import('../../out/main/index.js')
