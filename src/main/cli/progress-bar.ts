const WIDTH = 24
const ERASE_LINE = '\r\x1b[K'

/** One line that redraws itself on a terminal. In a pipe or a log it prints nothing. */
export function showProgress(share: number): void {
  const bar = '#'.repeat(Math.round(share * WIDTH)).padEnd(WIDTH, '.')
  redrawLine(`Rendering [${bar}] ${Math.round(share * 100)} %  Ctrl-C cancels`)
}

export function redrawLine(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(ERASE_LINE + text)
}
