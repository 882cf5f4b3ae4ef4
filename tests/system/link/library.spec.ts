// The built engine against Ableton's own library. Names in capitals are the cases of Ableton's TEST-PLAN.md.
// Needs: ableton-link-dev, libasio-dev, iproute2, g++
// Rig: scripts/rigs/with-link
import { expect, test } from '@playwright/test'
import { execFileSync } from 'node:child_process'
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { GROUP } from '../../../src/core/time/link/messages'
import { emptySet } from '../../../src/core/model/set/set'
import { startLiveEngine, until } from '../../support/live-engine'
import { afterTest, allowLink, expectWithin, ip, monotonic, startAbletonPeer, type AbletonPeer } from './rig'

allowLink()

/** The live engine with its metronome on, and Link still off. */
async function startKnobloop(tempo: number, settings = {}) {
  const engine = await startLiveEngine({ ...emptySet(), tempo, metronome: true })
  afterTest(() => engine.thread.close())
  engine.command({ type: 'clock.settings', ...settings })

  // The engine stamps a packet between our asking and its arriving, which pins its clock to the system's.
  let [earliest, latest] = [-Infinity, Infinity]
  for (let tries = 0; tries < 300 || (latest - earliest > 0.0002 && tries < 5000); tries++) {
    const [seen, asked] = [engine.packets.length, monotonic()]
    const answer = () => engine.packets.slice(seen).find(({ events }) => events[0]?.type === 'reset')
    engine.thread.post({ type: 'resetAudio' })
    while (!answer()) await nextTurn()
    earliest = Math.max(earliest, asked - answer()!.sentAt)
    latest = Math.min(latest, monotonic() - answer()!.sentAt)
  }
  const zero = (earliest + latest) / 2

  const clicks = (since = 0) =>
    engine.packets
      .flatMap(({ events }) => events)
      .flatMap(({ type, time, beat }) => (type === 'click' ? { time: time + zero, beat } : []))
      .filter(({ time }) => time > since)
  async function nextClicks(number: number) {
    const since = monotonic() + 0.5
    await until('the metronome', () => clicks(since).length >= number)
    return clicks(since)
  }
  return {
    ...engine,
    clicks,
    nextClicks,
    choose: (source: string) => engine.command({ type: 'clock.choose', source }),
    send: (type) => engine.command({ type }),
    status: () => ({ ...engine.live.midi, ...engine.live.transport }),
    async expectInStepWith(...peers: AbletonPeer[]) {
      const heard = await nextClicks(4)
      expectWithin(
        0.5,
        peers.flatMap((peer) => heard.map(peer.lateness)),
      )
    },
    /** Every click so far lies on one straight line. */
    expectEven(bpm: number) {
      const all = clicks()
      for (const [index, { time }] of all.entries())
        expect(time - all[0]!.time).toBeCloseTo((index * 60) / bpm, 3)
    },
  }
}

const becomes = (read: () => object, fields: Record<string, unknown>) =>
  expect.poll(read, { intervals: [50] }).toMatchObject(fields)

async function joinedTo(peer: AbletonPeer, settings = {}) {
  const knobloop = await startKnobloop(100, settings)
  knobloop.choose('link')
  await becomes(knobloop.status, { clockPeers: 1 })
  await becomes(peer.state, { peers: 1 })
  return knobloop
}

test('as the newer peer it takes the session’s tempo and bar, and so does a set it opens (TEMPO-2, TEMPO-3)', async () => {
  const peer = await startAbletonPeer(130)
  const knobloop = await joinedTo(peer)
  knobloop.send('transport.play')
  await knobloop.expectInStepWith(peer)
  knobloop.thread.post({ type: 'open', set: { ...emptySet(), tempo: 77, metronome: true } })
  knobloop.send('transport.play')
  await knobloop.expectInStepWith(peer)
  expect(knobloop.status()).toMatchObject({ tempo: 130, clock: 'following' })
  expect(new Set(peer.states.map(({ tempo }) => Math.round(tempo * 100)))).toEqual(new Set([13000]))
  expect(peer.largestStep()).toBeLessThan(0.5)
  knobloop.choose('internal')
  await expect.poll(peer.state, { timeout: 3000 }).toMatchObject({ peers: 0 })
})

test('as the older peer its beat never moves: on, joined, left and off (TEMPO-5, BEATTIME-1, BEATTIME-2)', async () => {
  const knobloop = await startKnobloop(143)
  knobloop.send('transport.play')
  await sleep(700)
  knobloop.choose('link')
  await becomes(knobloop.status, { clock: 'alone', clockNetwork: 'local', tempo: 143 })
  const peer = await startAbletonPeer(90)
  await becomes(peer.state, { peers: 1, tempo: expect.closeTo(143, 2) })
  await knobloop.expectInStepWith(peer)
  await peer.quit()
  await expect.poll(knobloop.status, { timeout: 3000 }).toMatchObject({ clockPeers: 0 })
  knobloop.choose('internal')
  await knobloop.nextClicks(2)
  knobloop.expectEven(143)
})

test('tempo goes both ways, over Link’s whole range (TEMPO-1, TEMPO-4)', async () => {
  const peer = await startAbletonPeer(120)
  const knobloop = await joinedTo(peer)
  knobloop.command({ type: 'transport.tempo', bpm: 171.5 })
  await becomes(peer.state, { tempo: expect.closeTo(171.5, 2) })
  knobloop.send('transport.play')
  await knobloop.expectInStepWith(peer)
  peer.order('tempo 20')
  await becomes(knobloop.status, { tempo: 20 })
  await sleep(1000)
  expectWithin(0.5, (await knobloop.nextClicks(1)).map(peer.lateness))
  peer.order('tempo 999')
  await becomes(knobloop.status, { tempo: 999 })
  await knobloop.expectInStepWith(peer)
  knobloop.command({ type: 'transport.tempo', bpm: 200 })
  await becomes(peer.state, { tempo: 200 })
  await knobloop.expectInStepWith(peer)
  const beats = knobloop.clicks().map(({ beat }) => beat)
  expect(beats).toEqual([...beats.keys()].map((index) => beats[0]! + index))
})

test('a peer starts it on the next bar, and stops it (STARTSTOPSTATE-1)', async () => {
  const peer = await startAbletonPeer(180)
  const knobloop = await joinedTo(peer, { sharesStartStop: true })
  peer.order('play')
  await knobloop.expectInStepWith(peer)
  const { time, beat } = knobloop.clicks().at(-1)!
  expect(peer.beatAt(time) - beat).toBeCloseTo(Math.ceil(peer.state().changeBeat / 4) * 4, 2)
  peer.order('stop')
  await becomes(knobloop.status, { running: false })
})

test('it joins a playing session stopped, then stops and starts it (STARTSTOPSTATE-2)', async () => {
  const peer = await startAbletonPeer(180)
  peer.order('play')
  const knobloop = await joinedTo(peer, { sharesStartStop: true })
  await sleep(1000)
  expect([knobloop.status().running, peer.state().playing]).toEqual([false, true])
  knobloop.send('transport.play')
  await knobloop.expectInStepWith(peer)
  knobloop.send('transport.stop')
  await becomes(peer.state, { playing: false })
  knobloop.send('transport.play')
  await becomes(peer.state, { playing: true })
  const { time, beat } = (await knobloop.nextClicks(1))[0]!
  expect(peer.beatAt(time) - beat).toBeCloseTo(Math.ceil(peer.state().changeBeat / 4) * 4, 2)
})

test('with three peers it stays in step when the founder vanishes, and plays on when the last does', async () => {
  const founder = await startAbletonPeer(150)
  const knobloop = await joinedTo(founder)
  const third = await startAbletonPeer(70)
  await becomes(knobloop.status, { clockPeers: 2 })
  for (const peer of [founder, third]) await becomes(peer.state, { peers: 2, tempo: 150 })
  knobloop.send('transport.play')
  await knobloop.expectInStepWith(founder, third)
  await founder.vanish()
  await becomes(knobloop.status, { clockPeers: 1 })
  await knobloop.expectInStepWith(third)
  await third.vanish()
  await becomes(knobloop.status, { clock: 'alone', running: true, tempo: 150 })
  await knobloop.nextClicks(1)
  knobloop.expectEven(150)
})

test('no network, then a cable to another computer that is pulled and put back, are plain states', async () => {
  const far = await startAbletonPeer(150, { elsewhere: true })
  const there = (words: string) =>
    execFileSync('nsenter', [`--net=/proc/${far.pid}/ns/net`, 'ip', ...words.split(' ')])
  function plugIn() {
    ip(`link add name near type veth peer name far netns ${far.pid}`)
    for (const step of ['address add 10.9.0.1/24 dev near', 'link set near up']) ip(step)
    for (const step of ['address add 10.9.0.2/24 dev far', 'link set far up']) there(step)
  }
  ip('link set lo down')
  afterTest(() => ['link set lo up', 'route replace 224.0.0.0/4 dev lo'].forEach(ip))
  const knobloop = await startKnobloop(100)
  knobloop.choose('link')
  knobloop.send('transport.play')
  await becomes(knobloop.status, { clock: 'alone', clockNetwork: 'none' })
  for (let round = 0; round < 2; round++) {
    plugIn()
    try {
      await becomes(knobloop.status, { clockPeers: 1, clockNetwork: 'connected', tempo: 150 })
      await becomes(far.state, { peers: 1 })
      await knobloop.expectInStepWith(far)
    } finally {
      ip('link delete near')
    }
    await becomes(knobloop.status, { clockPeers: 0, clockNetwork: 'none', running: true })
  }
  expect([knobloop.notices, knobloop.failures]).toEqual([[], []])
})

test('a port that another program holds is a plain state, and rubbish on it does no harm', async () => {
  const holder = createSocket('udp4').bind(GROUP.port, '127.0.0.1')
  await once(holder, 'listening')
  const knobloop = await startKnobloop(100)
  knobloop.choose('link')
  try {
    await becomes(knobloop.status, { clock: 'alone', clockNetwork: 'blocked' })
  } finally {
    holder.close()
  }
  await becomes(knobloop.status, { clockNetwork: 'local' })
  const sender = createSocket('udp4')
  afterTest(() => sender.close())
  for (const size of [0, 9, 20, 512, 513, 60_000])
    sender.send(Buffer.alloc(size, '_asdp_v\x01\x01'), GROUP.port, '127.0.0.1')
  const peer = await startAbletonPeer(150)
  await becomes(peer.state, { peers: 1, tempo: 100 })
  expect([knobloop.notices, knobloop.failures]).toEqual([[], []])
})
