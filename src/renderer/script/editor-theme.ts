import { HighlightStyle, syntaxHighlighting } from '@codemirror/language'
import type { Extension } from '@codemirror/state'
import { EditorView } from '@codemirror/view'
import { tags } from '@lezer/highlight'

const tint = (colour: string, percent: number): string =>
  `color-mix(in srgb, var(--${colour}) ${percent}%, transparent)`

/** Written in the window's own colours, so that it follows the theme. */
export const editorTheme: Extension = [
  EditorView.theme({
    '&': {
      height: '100%',
      background: 'var(--surface)',
      color: 'var(--text)',
      borderRadius: 'var(--radius)',
    },
    '&.cm-focused': { outline: '1px solid var(--focus)', outlineOffset: '-1px' },
    '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.5', borderRadius: 'inherit' },
    '.cm-content': { caretColor: 'var(--text)', outline: 'none' },
    '.cm-content ::selection': { background: tint('info', 32) },
    '.cm-gutters': { background: 'none', color: 'var(--muted)', border: 'none' },
    '.cm-lineNumbers .cm-gutterElement': { minWidth: '34px' },
    '.cm-placeholder': { color: 'var(--muted)' },
    '&.cm-focused .cm-matchingBracket': { background: tint('text', 18) },
    '.cm-ran': { background: tint('accent', 30) },
    '.cm-lintRange-error': {
      background: tint('danger', 12),
      textDecoration: 'underline wavy var(--danger)',
      textDecorationSkipInk: 'none',
    },
    '.cm-tooltip': {
      background: 'var(--panel)',
      color: 'var(--text)',
      border: '1px solid var(--track)',
      borderRadius: '6px',
      boxShadow: 'var(--shadow)',
    },
    '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--mono)' },
    '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--hover)', color: 'var(--text)' },
    '.cm-completionDetail': { color: 'var(--muted)', fontStyle: 'normal' },
    '.api-help': { maxWidth: '480px', padding: '6px 10px' },
    '.api-help code': { display: 'block', marginTop: '2px', font: '12px var(--mono)', color: 'var(--info)' },
    '.api-help p': { margin: '2px 0' },
    '.cm-panels': { background: 'var(--panel)', color: 'var(--text)', borderColor: 'var(--line)' },
    '.cm-button, .cm-textfield': {
      height: '22px',
      background: 'var(--raised)',
      border: 'none',
      fontSize: '12px',
    },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.keyword, color: 'var(--learn)' },
      { tag: [tags.string, tags.regexp], color: 'var(--accent)' },
      { tag: [tags.number, tags.bool, tags.null], color: 'var(--warning)' },
      { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], color: 'var(--info)' },
      { tag: tags.comment, color: 'var(--muted)' },
    ]),
  ),
]
