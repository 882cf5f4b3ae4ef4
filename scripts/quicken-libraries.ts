import type { Plugin } from 'vite'

/** By the end of a file's path. None of these changes a result. */
const REWRITES: Readonly<Record<string, readonly (readonly [from: RegExp, to: string])[]>> = {
  // Only its parser is used. As it loads, it would fill its synthesiser's tables. For a log that is off, it would load
  // the locale's data to print each bank's date.
  'spessasynth_core/dist/index.js': [
    [
      /^for \(.*; i < (timecentLookupTable|absoluteCentLookupTable|CENTIBEL_LOOKUP_TABLE)\.length;[^]*?^\}/gm,
      '',
    ],
    [/^for \(let curveType = 0;[^]*?^\}/m, ''],
    [/^\t+this\.printInfo\(\);$/m, ''],
  ],
  // V8 calls `setInt16` the slow way if there is a branch among its arguments.
  'audiobuffer-to-wav/index.js': [
    [/output\.setInt16\(offset, (s < 0 \? .*), true\)/, 'var step = $1; output.setInt16(offset, step, true)'],
  ],
}

/** Takes needless work out of two libraries. The build fails if a new release no longer fits. */
export function quickenLibraries(): Plugin {
  return {
    name: 'quicken-libraries',
    transform(source, path) {
      const file = Object.keys(REWRITES).find((end) => path.replaceAll('\\', '/').endsWith(end))
      return REWRITES[file ?? '']?.reduce((code, [from, to]) => {
        if (code.search(from) < 0) throw new Error(`${file} no longer has ${from}`)
        return code.replace(from, to)
      }, source)
    },
  }
}
