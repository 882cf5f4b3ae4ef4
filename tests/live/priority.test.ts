import { describe, expect, it } from 'vitest'
import { describeGrant } from '../../src/main/system/priority/grant'
import { requestOnLinux } from '../../src/main/system/priority/linux'
import { requestOnMacOs } from '../../src/main/system/priority/macos'
import { loadLibrary } from '../../src/main/system/native'
import { requestOnWindows } from '../../src/main/system/priority/windows'
import koffi from 'koffi'

/** Libraries with these functions. koffi parses each declaration, so a malformed one fails as it would for real. */
function system(functions) {
  const calls = []
  const load = () => (declaration) => {
    const name = /(\w+)\(/.exec(declaration)[1]
    koffi.proto(declaration.replace(`${name}(`, `${name}${declared++}(`))
    return (...args) => (calls.push([name, ...args]), functions[name](...args))
  }
  return { load, argumentsOf: (name) => calls.findLast(([other]) => other === name)?.slice(1) }
}
let declared = 0

describe.each([
  ['Linux', requestOnLinux, /late while the computer is busy/],
  ['macOS', requestOnMacOs, /late while the computer is busy/],
  ['Windows', requestOnWindows, /up to 8 ms early or late/],
])('on %s', (_, request, warning) => {
  it('a missing koffi grants nothing, and the MIDI tab says what that means', () => {
    const grant = request('realTime', () => {
      throw new Error("Cannot find module 'koffi'")
    })
    expect(grant).toMatchObject({ realTime: false, granted: [] })
    expect(describeGrant(grant)).toMatch(warning)
  })
})

it('koffi is installed for this system', () => {
  const file = { win32: 'msvcrt.dll', darwin: '/usr/lib/libSystem.B.dylib' }[process.platform] ?? null
  expect(loadLibrary(file)('int abs(int)')(-3)).toBe(3)
})

describe('Linux', () => {
  function kernel({ rtprio = false, slices = true }) {
    const attr = Int32Array.of(48, 0, 0, 0, 5, 0, 0, 0, 0, 0, 0, 0)
    const syscall = (_number, _thread, given, size) => {
      if (size > 0) return (given.set(attr), 0)
      if ((given[1] !== 0 && !rtprio) || given[4] < attr[4]) return -1
      attr.set(given)
      if (!slices) attr[6] = 0
      return 0
    }
    return system({ syscall, prctl: () => 0 }).load
  }

  it.each([
    ['realTime', { rtprio: true }, 'real-time priority'],
    ['prompt', { rtprio: true }, 'a short time slice and exact timers'],
    ['brief', { rtprio: true }, 'a short time slice and exact timers'],
    ['realTime', {}, 'a short time slice and exact timers'],
    ['realTime', { slices: false }, 'exact timers'],
  ])('gives a %s thread, with %o, %s', (priority, limits, words) => {
    expect(describeGrant(requestOnLinux(priority, kernel(limits)))).toBe(`The system granted ${words}.`)
  })
})

it('macOS gets its constraint in ticks of its own clock, and never for a thread that runs scripts', () => {
  const { load, argumentsOf } = system({
    mach_timebase_info: (timebase) => (timebase.set([125, 3]), 0),
    mach_thread_self: () => 7,
    thread_policy_set: () => 0,
    pthread_set_qos_class_self_np: () => 0,
  })
  expect(requestOnMacOs('prompt', load).granted).toEqual(['interactive priority'])
  expect(argumentsOf('thread_policy_set')).toBeUndefined()
  expect(requestOnMacOs('realTime', load).realTime).toBe(true)
  expect(argumentsOf('thread_policy_set')).toEqual([7, 2, Uint32Array.of(0, 6000, 12_000, 1), 4])
})

it('Windows gives 1 ms timers to each thread, and “Pro Audio” never to one that runs scripts', () => {
  const functions = {
    timeBeginPeriod: () => 0,
    SetProcessInformation: () => 1,
    SetThreadPriority: () => 1,
    AvSetMmThreadCharacteristicsW: () => 12,
  }
  const { load, argumentsOf } = system(functions)
  expect(requestOnWindows('prompt', load)).toEqual({
    realTime: false,
    tick: 0.001,
    granted: ['1 ms timers', 'a raised priority'],
  })
  expect(argumentsOf('AvSetMmThreadCharacteristicsW')).toBeUndefined()
  expect(argumentsOf('SetProcessInformation')).toEqual([-1, 4, Uint32Array.of(1, 5, 0), 12])
  expect(requestOnWindows('realTime', load).granted).toEqual(['1 ms timers', 'the “Pro Audio” class'])
  functions.AvSetMmThreadCharacteristicsW = () => 0
  expect(requestOnWindows('realTime', load).granted).toEqual(['1 ms timers', 'a raised priority'])
})
