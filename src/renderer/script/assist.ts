import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete'
import { completionPath, javascriptLanguage } from '@codemirror/lang-javascript'
import { syntaxTree } from '@codemirror/language'
import type { EditorState, Extension } from '@codemirror/state'
import { hoverTooltip, type EditorView, type Tooltip } from '@codemirror/view'
import declarations from '../../../resources/knobloop.d.ts?raw'
import { instrumentIds } from '../../core/model/sound/instruments'
import { allParameters, parameterNamed, type Parameter } from '../../core/model/sound/parameters'
import { MODE_NAMES, TEMPERAMENT_NAMES } from '../../core/model/sound/tuning'
import { TEMPO_PARAMETER } from '../../core/model/sound/script-params'
import { session } from '../state/session.svelte'
import { readApi, type ApiEntry } from './api-help'

const API = readApi(declarations)
/** The editor knows no types, so after any other dot it offers the members of these. */
const UNNAMED_OWNERS = [
  'PatternTime',
  'Slot',
  'Lane',
  'MidiMessage',
  'MidiConnection',
  'Metro',
  'Sequins',
  'Lattice',
  'Sprocket',
]

const parameterHelp = ({ help, min, max, unit }: Parameter): string =>
  `${help}. From ${min} to ${max} ${unit}`

const quoted = (): Completion[] => [
  ...instrumentIds(session.declared).map((label) => ({ label, detail: 'instrument', boost: 1 })),
  ...allParameters(session.declared).map((parameter) => ({
    label: parameter.name,
    detail: 'channel',
    info: parameterHelp(parameter),
  })),
  ...[...MODE_NAMES, ...TEMPERAMENT_NAMES].map((label) => ({ label, detail: 'scale' })),
  ...['outs', 'delay', 'reverb'].map((label) => ({ label, detail: 'patchsig' })),
  { label: TEMPO_PARAMETER, detail: 'params' },
]

/** Completion and hover help for the script API. */
export function apiAssistance(): Extension {
  return [
    javascriptLanguage.data.of({ autocomplete: complete }),
    hoverTooltip(helpAt, { hideOnChange: true }),
  ]
}

/** What can stand at `position`, after the given chain of names. */
function entriesAfter(path: readonly string[], state: EditorState, position: number): ApiEntry[] {
  const node = syntaxTree(state).resolveInner(position, -1)
  const call = node.name === 'PropertyDefinition' ? node.parent?.parent?.parent?.parent : null
  let owners = [path.join('.')]
  if (call && state.sliceDoc(call.from, call.to).startsWith('loopevent')) owners = ['LoopOptions']
  else if (path.length === 0) owners = ['', 'ScriptFunctions']
  else if (/^[A-Z]/.test(path[0]!)) owners = []
  else if (!API.some(({ owner }) => owner === owners[0])) owners = UNNAMED_OWNERS
  return API.filter(({ owner }) => owners.includes(owner))
}

function complete(context: CompletionContext): CompletionResult | null {
  const { state, pos } = context
  const node = syntaxTree(state).resolveInner(pos, -1)
  if (node.name === 'String') {
    const isPrinted = /print\($/.test(state.sliceDoc(node.from - 6, node.from))
    const isInside = pos > node.from && pos < node.to
    return isInside && !isPrinted ? { from: node.from + 1, options: quoted(), validFor: /^[\w. ]*$/ } : null
  }
  const word = context.matchBefore(/\w*/)!
  const isMember = state.sliceDoc(word.from - 1, word.from) === '.' && !/Comment|Number/.test(node.name)
  const path = completionPath(context)?.path ?? (isMember ? ['?'] : node.name === 'PropertyDefinition' && [])
  if (!path || (path.length === 0 && !word.text && !context.explicit)) return null
  const options = entriesAfter(path, state, pos).map(({ name, signature, isFunction, help }) => ({
    label: name,
    detail: signature.slice(name.length),
    type: isFunction ? 'function' : 'property',
    info: help,
  }))
  return { from: word.from, options, validFor: /^\w*$/ }
}

function helpAt({ state }: EditorView, position: number, side: -1 | 1): Tooltip | null {
  const node = syntaxTree(state).resolveInner(position, side)
  const text = state.sliceDoc(node.from, node.to)
  let topics: { signature: string; help: string }[] = []
  if (node.name === 'String') {
    const parameter = parameterNamed(text.slice(1, -1), session.declared)
    if (parameter) topics = [{ signature: parameter.name, help: parameterHelp(parameter) }]
  } else if (/^(Variable|Property)/.test(node.name)) {
    const owner = node.name === 'PropertyName' ? node.parent?.firstChild : null
    const path = owner ? state.sliceDoc(owner.from, owner.to).split('.') : []
    topics = entriesAfter(path, state, node.to).filter(({ name }) => name === text)
  }
  if (topics.length === 0) return null
  return { pos: node.from, end: node.to, above: true, create: () => ({ dom: helpCard(topics) }) }
}

function helpCard(topics: { signature: string; help: string }[]): HTMLElement {
  const card = document.createElement('div')
  card.className = 'api-help'
  card.role = 'tooltip'
  for (const { signature, help } of topics) {
    card.appendChild(document.createElement('code')).textContent = signature
    card.appendChild(document.createElement('p')).textContent = help
  }
  return card
}
