import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
} from '@codemirror/autocomplete'
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands'
import { javascript } from '@codemirror/lang-javascript'
import { bracketMatching, indentOnInput } from '@codemirror/language'
import { forEachDiagnostic, lintGutter, setDiagnostics, type Diagnostic } from '@codemirror/lint'
import { searchKeymap } from '@codemirror/search'
import { EditorState, type Transaction } from '@codemirror/state'
import { EditorView, keymap, lineNumbers, placeholder, tooltips, type KeyBinding } from '@codemirror/view'
import { LIMITS } from '../../core/util/limits'
import { session } from '../state/session.svelte'
import { apiAssistance } from './assist'
import { blockToRun, flash, flashing, type CodeBlock } from './block'
import { editorTheme } from './editor-theme'

const HINT =
  'Write a script here, or open one from the Examples menu. Try:\nloopevent(1, { degrees: [0, 2, 4], rhythm: [0.5] })'

/** The editor of the set's script. Every change goes to the engine at once, so a save never misses one. */
export class ScriptEditor {
  private readonly view: EditorView
  /** Texts that were sent, and have not yet come back in the set. */
  private unconfirmed: string[] = []

  constructor(parent: HTMLElement) {
    this.view = new EditorView({ parent, state: this.stateOf(session.set.script) })
  }

  /** Shows the set's script. `isAnotherSet` clears the history, so that undo cannot bring back the last set's script. */
  show(script: string, isAnotherSet = false): void {
    const echo = isAnotherSet ? -1 : this.unconfirmed.indexOf(script)
    this.unconfirmed = echo < 0 ? [] : this.unconfirmed.slice(echo + 1)
    const { state } = this.view
    if (echo < 0 && !state.doc.eq(state.toText(script))) this.view.setState(this.stateOf(script))
  }

  runAll(): void {
    this.beginRun({ from: 0, to: this.view.state.doc.length })
    session.send({ type: 'script.run' })
  }

  runBlock(): void {
    const { state } = this.view
    const block = blockToRun(state)
    if (!block) return
    this.beginRun(block)
    const source = state.sliceDoc(block.from, block.to)
    session.send({ type: 'script.runBlock', source, firstLine: state.doc.lineAt(block.from).number })
  }

  stop(): void {
    session.send({ type: 'script.stop' })
  }

  markError(lineNumber: number, message: string): void {
    const { doc } = this.view.state
    const { from, to, text } = doc.line(Math.min(lineNumber, doc.lines))
    const others = this.marksOutside({ from, to })
    this.mark([...others, { from: to - text.trimStart().length, to, severity: 'error', message }])
  }

  goToLine(lineNumber: number): void {
    const { doc } = this.view.state
    const anchor = doc.line(Math.min(lineNumber, doc.lines)).to
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) })
    this.view.focus()
  }

  destroy(): void {
    this.view.destroy()
  }

  private beginRun(block: CodeBlock): void {
    this.mark(this.marksOutside(block))
    flash(this.view, block)
    this.view.focus()
  }

  private marksOutside(block: CodeBlock): Diagnostic[] {
    const marks: Diagnostic[] = []
    forEachDiagnostic(this.view.state, (mark, from, to) => {
      if (to < block.from || from > block.to) marks.push({ ...mark, from, to })
    })
    return marks
  }

  private mark(marks: Diagnostic[]): void {
    this.view.dispatch(setDiagnostics(this.view.state, marks))
  }

  private stateOf(doc: string): EditorState {
    const bind = (key: string, action: () => void): KeyBinding => ({ key, run: () => (action(), true) })
    const keys = [
      bind('Mod-Shift-Enter', () => this.runAll()),
      bind('Mod-Enter', () => this.runBlock()),
      bind('Mod-Shift-Backspace', () => this.stop()),
      // Otherwise Tab moves the focus on, as it does everywhere else.
      { key: 'Tab', run: acceptCompletion },
    ]
    return EditorState.create({
      doc,
      extensions: [
        keymap.of([...keys, ...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
        [lineNumbers(), lintGutter(), flashing, placeholder(HINT), EditorView.lineWrapping, editorTheme],
        [history(), indentOnInput(), bracketMatching(), closeBrackets(), javascript()],
        [autocompletion({ icons: false }), apiAssistance(), tooltips({ position: 'fixed' })],
        EditorView.contentAttributes.of({ 'aria-label': 'Script', tabindex: '0' }),
        EditorState.changeFilter.of(fitsInSet),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (!docChanged) return
          const source = state.doc.toString()
          this.unconfirmed.push(source)
          session.send({ type: 'script.edit', source })
        }),
      ],
    })
  }
}

function fitsInSet({ docChanged, newDoc }: Transaction): boolean {
  const isShort = newDoc.length * 3 <= LIMITS.scriptBytes
  if (!docChanged || isShort || new Blob([newDoc.toString()]).size <= LIMITS.scriptBytes) return true
  session.fail(`A script can be ${LIMITS.scriptBytes / 2 ** 20} MB long, and no longer.`)
  return false
}
