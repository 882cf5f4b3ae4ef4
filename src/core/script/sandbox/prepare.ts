import { parse, type Node, type Program } from 'acorn'
import { ancestor, simple } from 'acorn-walk'
import MagicString from 'magic-string'
import { messageOf } from '../../util/user-error'
import { HOOKS } from '../guest/protocol'

export interface PreparedScript {
  /** Every statement is on the line where the user sees it. */
  readonly code: string
  /** The functions and variables that it declares at its top level. */
  readonly names: ReadonlySet<string>
  /** It has `screen.` and a name. Only then is its `redraw` the screen's. */
  readonly mentionsScreen: boolean
  readonly firstLine: number
  readonly lastLine: number
}

export interface ParseFailure {
  readonly problem: string
  readonly line: number
}

/**
 * Rewrites a script for live coding. Top-level declarations become `var`s, so that a block can declare them again,
 * and hooks tell the host which statement runs, which task an `await` belongs to, and of promises that nobody awaits.
 */
export function prepareScript(source: string, firstLine = 1): PreparedScript | ParseFailure {
  const text = '\n'.repeat(firstLine - 1) + source.replace(/^#!/, '//').replace(/\r\n?/g, '\n')
  try {
    const program = parse(text, { ecmaVersion: 2024, allowAwaitOutsideFunction: true, locations: true })
    const edited = new MagicString(text)
    hookPromises(program, edited)
    hookLoops(program, edited)
    const names = loosenTopLevel(program, edited)
    return {
      code: edited.toString(),
      names,
      mentionsScreen: mentionsScreen(program),
      firstLine,
      lastLine: program.loc!.end.line,
    }
  } catch (error) {
    const line = (error as { loc?: { line: number } }).loc?.line ?? firstLine
    const message = messageOf(error).replace(/ \(\d+:\d+\)$/, '')
    const isModule = message.includes('sourceType')
    return { problem: `SyntaxError: ${isModule ? 'A script cannot import or export' : message}`, line }
  }
}

function mentionsScreen(program: Program): boolean {
  let found = false
  simple(program, {
    MemberExpression: ({ object }) =>
      void (found ||= object.type === 'Identifier' && object.name === 'screen'),
  })
  return found
}

function hookPromises(program: Program, edited: MagicString): void {
  const wrap = ({ start, end }: Node, hook: string): void => {
    edited.prependRight(start, ` ${HOOKS}.${hook}((`).appendLeft(end, '))')
  }
  simple(program, {
    AwaitExpression: ({ argument }) => wrap(argument, 'awaited'),
    ExpressionStatement: ({ expression }) => {
      if (/^(Call|New|Chain)Expression$/.test(expression.type)) wrap(expression, 'unawaited')
    },
  })
}

/** So that an endless loop is reported on its own line. */
function hookLoops(program: Program, edited: MagicString): void {
  const mark = ({ start, end }: Node, _state: unknown, ancestors: Node[]): void => {
    if (ancestors.at(-2)?.type === 'LabeledStatement') return
    edited.prependRight(start, `{${HOOKS}.loop();`).appendLeft(end, '}')
  }
  ancestor(program, { WhileStatement: mark, DoWhileStatement: mark, ForStatement: mark })
}

function loosenTopLevel(program: Program, edited: MagicString): Set<string> {
  const names = new Set<string>()
  for (const node of program.body) {
    if (node.type === 'FunctionDeclaration') names.add(node.id.name)
    if (node.type === 'FunctionDeclaration' || 'directive' in node) continue
    if (node.type === 'ClassDeclaration')
      edited.prependRight(node.start, `var ${node.id.name} = `).appendLeft(node.end, ';')
    if (node.type === 'VariableDeclaration') {
      edited.update(node.start, node.start + node.kind.length, 'var')
      for (const { id, init, end } of node.declarations) {
        if (id.type === 'Identifier') names.add(id.name)
        if (!init && node.kind === 'let') edited.appendLeft(end, ' = undefined')
      }
    }
    edited.prependRight(node.start, `;${HOOKS}.statement(${node.loc!.start.line});`)
  }
  return names
}
