import { prepareScript } from './prepare'
import type { Sandbox } from './sandbox'

const SAMPLE = `
const line = { name: 'a', steps: [0, 2, -3], rhythm: [0.5, 1 / 4] }
async function play({ steps }, count = 4) {
  for (let step = 0; step < count; step++) {
    if (step % 2 === 0) JSON.stringify([\`\${step}\`, Math.round(steps[step % steps.length] * 1.5), line])
    await Promise.resolve(steps.map((each) => each + 1))
  }
}
play(line)`
const NOBODY = { answer: () => undefined, milliseconds: () => 0 }

/** The parser and QuickJS are compiled piece by piece as they are first used, which would make the first beat late. */
export function warmUp(sandbox: Sandbox): void {
  const script = prepareScript(SAMPLE)
  sandbox.reset(NOBODY)
  sandbox.budget.begin()
  if ('code' in script) sandbox.evaluate(script.code)
  sandbox.runPromiseJobs()
}
