/** Code that must be ended, and the message that says why. Each is the body of a task. */
export const RUNAWAYS: Record<string, [source: string, message: RegExp]> = {
  'an endless loop': ['for (;;);', /too long/],
  'one that catches': ['for (;;) try { while (true); } catch {} finally { continue }', /too long/],
  'one that awaits nothing': ['for (;;) await null', /too long/],
  'a sync without await': ['for (;;) clock.sync(1)', /too long|Too many/],
  'a chain of promises': [
    'const again = () => Promise.resolve().then(again).catch(again); again()',
    /too long/,
  ],
  'a regular expression': [`void /(a+)+$/.test('a'.repeat(60) + 'b')`, /too long/],
  'slow built-ins': [`for (;;) 'x'.repeat(1e6).toUpperCase()`, /too long/],
  'large copies': ['const big = new Uint8Array(1e7); for (;;) big.slice()', /too long/],
  'a busy wait on the date': ['for (const end = Date.now() + 1; Date.now() < end; );', /too long/],
  'a sleep of 0': ['for (;;) await clock.sleep(0)', /no wait/],
  'a sleep of almost 0': ['for (;;) await clock.sleep(1e-6)', /no wait/],
  'a sync of almost 0': ['for (;;) await clock.sync(1e-12)', /no wait/],
  'scheduling with no wait': ['const again = () => schedule(again, 0); again()', /no wait/],
  'scheduling that doubles': [
    'const again = () => { schedule(again, 0); schedule(again, 0) }; again()',
    /no wait/,
  ],
  'a task that starts itself': ['const again = () => clock.run(again); again()', /no wait/],
  'one that sleeps for 0 first': [
    'const again = async () => { await clock.sleep(0); clock.run(again) }; again()',
    /no wait/,
  ],
  'a tempo handler that sets the tempo': [
    'clock.tempo_change_handler = (bpm) => temposet(121 - bpm); temposet(61)',
    /no wait/,
  ],
  'a pattern at an absurd speed': [
    'const p = pattern_time.new(); p.event = [1]; p.time = [0]; p.time_factor = 1e-6; p.start()',
    /no wait/,
  ],
  'deep recursion': ['const deeper = () => 1 + deeper(); deeper()', /stack overflow/],
  'runaway memory': ['const kept = []; for (;;) kept.push(new ArrayBuffer(1e6))', /64 MB|too long/],
  'one huge allocation': ['new ArrayBuffer(1e9)', /64 MB/],
  'a flood of prints': [`for (;;) print('again')`, /prints too much/],
  'a flood of notes': [`for (;;) schedule('keys', 0)`, /plays too much/],
  'a flood of MIDI': ['for (let n = 0; ; n++) midi.cc(1, n % 128)', /plays too much/],
  'a flood of tasks': ['for (;;) clock.run(async () => { await clock.sleep(100) })', /too long|Too many/],
}

/** These cannot be interrupted between two steps of the script, so they cost the whole script. */
export const FATAL_RUNAWAYS: Record<string, [source: string, message: RegExp]> = {
  'one endless built-in': ['Array(2 ** 32 - 1).indexOf(1)', /too long/],
  'a quadratic search': [`'a'.repeat(2e5).includes('a'.repeat(1e5) + 'b')`, /too long/],
}

/** The runaway begins at half a second, on line 3, beside a task that prints at one second. */
export const withRunaway = (source: string) =>
  `clock.run(async () => { await clock.sleep(1); print('alive') })\nclock.run(async () => { await clock.sleep(0.5)\n${source}\n})`
