const WIDTH = 24
const ERASE_LINE = '\r\x1b[K'

/** One line that redraws itself on a terminal. In a pipe or a log it prints nothing. */
export class ProgressBar {
  constructor(private readonly label: string) {}

  show(share: number): void {
    const bar = '#'.repeat(Math.round(share * WIDTH)).padEnd(WIDTH, '.')
    this.draw(`${this.label} [${bar}] ${Math.round(share * 100)} %  Ctrl-C cancels`)
  }

  clear(): void {
    this.draw('')
  }

  private draw(text: string): void {
    if (process.stderr.isTTY) process.stderr.write(ERASE_LINE + text)
  }
}
