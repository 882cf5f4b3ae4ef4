import { describe, expect, test } from 'vitest'
import { decode, encode, pingEcho, type Message } from '../../src/core/time/link/messages'
import { LinkPeer, REPLIES_PER_SECOND } from '../../src/core/time/link/peer'
import { MAX_ENTRIES } from '../../src/core/time/link/peer-table'
import { microsPerBeat, tempoOf } from '../../src/core/time/link/timeline'
import { seededRandom } from '../midi/random'

const fromHex = (text: string) => Uint8Array.from(Buffer.from(text.replace(/\s/g, ''), 'hex'))

/** As Ableton's library 3.0.6 sent it, at 97 BPM. */
const CAPTURED = `5f617364705f7601 01 05 0000 3d306e78246d2131
  746d6c6e 00000018 000000000009703d 0000000000000158 0000000000000000
  73657373 00000008 3d306e78246d2131
  73747374 00000011 00 0000000000000000 0000000000000000
  6d657034 00000006 7f000001 b8e1`
const ALIVE = {
  type: 'alive',
  id: '=0nx$m!1',
  lifetime: 5,
  session: '=0nx$m!1',
  timeline: { microsPerBeat: 618557, microBeat: 344, micros: 0 },
  startStop: { playing: false, microBeat: 0, micros: 0 },
  endpoint: { address: '127.0.0.1', port: 47329 },
} as const
const MESSAGES: Message[] = [
  ALIVE,
  { ...ALIVE, type: 'response', startStop: { playing: true, microBeat: -4e6, micros: 2 ** 40 } },
  { type: 'bye', id: ALIVE.id },
  { type: 'ping', echo: pingEcho(123456789) },
  { type: 'pong', session: ALIVE.session, micros: -5, echo: pingEcho(7) },
]

function lonePeer() {
  const sent: { to: { address: string }; message: Message | null }[] = []
  const send = (_via, to, packet) => sent.push({ to, message: decode(packet) })
  const peer = new LinkPeer({ send, random: seededRandom(1) }, { time: 0, beat: 0, bpm: 120 }, 0)
  peer.setInterfaces([{ address: '127.0.0.1', port: 4000 }], 0)
  const hear = (packet: Uint8Array, now: number) => peer.receive(packet, '127.0.0.1', ALIVE.endpoint, now)
  return { peer, sent, hear, count: (type) => sent.filter(({ message }) => message?.type === type).length }
}

describe('packets', () => {
  test('a real announcement is read, and written again byte for byte', () => {
    expect(decode(fromHex(CAPTURED))).toEqual(ALIVE)
    expect(encode(ALIVE)).toEqual(fromHex(CAPTURED))
  })

  test.each(MESSAGES)('$type comes back as it was written', (message) => {
    expect(decode(encode(message))).toEqual(message)
  })

  test('a key from a newer peer is skipped', () => {
    expect(decode(fromHex(`${CAPTURED} 6d657036 00000003 010203`))).toEqual(ALIVE)
  })

  test.each([
    ['an oversized packet', `${CAPTURED} 6d657036 00000200 ${'00'.repeat(512)}`],
    ['an entry longer than its packet', `${CAPTURED} 6d657036 ffffffff 00`],
    ['a packet cut short', CAPTURED.slice(0, -2)],
    ['another group', CAPTURED.replace('05 0000', '05 0001')],
    ['another version', CAPTURED.replace('5f7601', '5f7602')],
    ['a beat of no length', CAPTURED.replace('09703d', '000000')],
    ['a beat number that could never be passed', CAPTURED.replace('0000000000000158', '7fffffffffffffff')],
    ['no timeline', CAPTURED.replace('746d6c6e', '746d6c6f')],
    ['a ping that is too long', `5f6c696e6b5f7601 01 5f5f6874 00000019 ${'00'.repeat(25)}`],
    ['an empty packet', ''],
  ])('%s is dropped', (_, text) => {
    expect(decode(fromHex(text))).toBeNull()
  })

  test.each([20, 97, 120, 133.33, 174.5, 998.9, 999])('%s BPM is still that after the wire', (bpm) => {
    expect(tempoOf({ microsPerBeat: microsPerBeat(bpm), microBeat: 0, micros: 0 })).toBe(bpm)
  })
})

describe('a peer given nonsense', () => {
  test.each([1, 2, 3, 4])('keeps a usable beat and sends only whole packets (seed %i)', (seed) => {
    const random = seededRandom(seed)
    const below = (limit: number) => Math.floor(random() * limit)
    const { peer, sent, hear } = lonePeer()
    let understood = 0
    for (let now = 0; now < 20; now += 0.004) {
      // Half claim to be of its own session, so that what they say is acted on.
      const message = { ...MESSAGES[below(MESSAGES.length)]!, ...(below(2) && { session: peer.view.id }) }
      const bytes = [...encode(message)]
      for (let edits = below(4); edits > 0; edits--) {
        const fresh = Array.from({ length: below(3) ? 1 : below(9) }, () => [0, 0xff, below(256)][below(3)]!)
        bytes.splice(below(bytes.length), below(4) ? fresh.length : below(20), ...fresh)
      }
      understood += Number(decode(Uint8Array.from(bytes)) !== null)
      hear(Uint8Array.from(bytes), now)
      const { origin, tempo } = peer.view
      if (!(tempo >= 20 && tempo <= 999 && Number.isFinite(origin.beat + origin.bpm) && peer.nextDue > now))
        expect.fail(`${Buffer.from(bytes).toString('hex')} led to ${JSON.stringify(peer.view)}`)
    }
    expect(understood).toBeGreaterThan(1000)
    expect(understood).toBeLessThan(4000)
    expect(sent.filter(({ message }) => message === null)).toEqual([])
  })

  test('counts only so many peers, and forgets them even if they ask for minutes', () => {
    const { peer, hear } = lonePeer()
    const { id: session } = peer.view
    for (let index = 0; index < 1000; index++)
      hear(encode({ ...ALIVE, id: String(index).padStart(8), session, lifetime: 255 }), 1)
    expect(peer.view.peers).toBe(MAX_ENTRIES)
    peer.advanceTo(17)
    expect(peer.view.peers).toBe(0)
  })

  test('answers only so many pings and announcements a second', () => {
    const { hear, count } = lonePeer()
    for (let index = 0; index < 3000; index++)
      for (const message of [ALIVE, MESSAGES[3]!]) hear(encode(message), 1)
    expect([count('response'), count('pong')]).toEqual([REPLIES_PER_SECOND, REPLIES_PER_SECOND])
  })

  test('measures only a few sessions at once, and gives up on one that does not answer', () => {
    const { peer, hear, count } = lonePeer()
    for (let index = 0; index < 100; index++) {
      const id = String(index).padStart(8)
      hear(encode({ ...ALIVE, id, session: id }), 1)
    }
    while (peer.nextDue < 10) peer.advanceTo(peer.nextDue)
    expect(count('ping')).toBe(4 * 6)
  })

  test('pings nobody but the sender of an announcement', () => {
    const { hear, count } = lonePeer()
    hear(encode({ ...ALIVE, endpoint: { address: '127.0.0.9', port: 53 } }), 1)
    expect([count('response'), count('ping')]).toEqual([1, 0])
  })
})
