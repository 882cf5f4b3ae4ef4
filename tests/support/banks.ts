import {
  BasicInstrument,
  BasicPreset,
  BasicSoundBank,
  EmptySample,
  Modulator,
  ModulatorSource,
} from 'spessasynth_core'

type Pairs = [type: number, value: number][]

export interface ZoneSketch {
  keys?: [number, number]
  velocities?: [number, number]
  generators?: Pairs
  modulators?: [source: number, destination: number, amount: number][]
}

export interface PresetSketch {
  bank?: number
  program?: number
  presetGlobal?: ZoneSketch
  presetZone?: ZoneSketch
  instrumentGlobal?: ZoneSketch
  zones?: ZoneSketch[]
}

/** A small bank. Each preset has a sample of its own: two cycles of 441 Hz, the second one its loop, with root 69. */
export function sketchBank(presets: PresetSketch[]) {
  const bank = new BasicSoundBank()
  bank.soundBankInfo.name = 'Sketch'
  bank.soundBankInfo.creationDate = new Date(0)
  for (const { bank: number = 0, program = 0, zones = [{}], ...levels } of presets) {
    const sample = Object.assign(new EmptySample(), {
      name: `Sine ${program}`,
      originalKey: 69,
      pitchCorrection: -4,
    })
    sample.setAudioData(
      new Float32Array(200).map((_, frame) => 0.5 * Math.sin((2 * Math.PI * frame) / 100)),
      44100,
    )
    Object.assign(sample, { loopStart: 100, loopEnd: 200 })
    const instrument = Object.assign(new BasicInstrument(), { name: `Instrument ${program}` })
    const preset = Object.assign(new BasicPreset(bank), {
      name: `Preset ${number}:${program}`,
      program,
      bankMSB: number & 127,
      isGMGSDrum: number === 128,
    })
    for (const zone of zones) fill(instrument.createZone(sample), zone)
    fill(instrument.globalZone, levels.instrumentGlobal)
    fill(preset.createZone(instrument), levels.presetZone)
    fill(preset.globalZone, levels.presetGlobal)
    bank.addSamples(sample)
    bank.addInstruments(instrument)
    bank.addPresets(preset)
  }
  return { sf2: () => new Uint8Array(bank.writeSF2()), dls: () => new Uint8Array(bank.writeDLS()) }
}

function fill(zone: BasicPreset['globalZone'], sketch: ZoneSketch = {}) {
  if (sketch.keys) zone.keyRange = { min: sketch.keys[0], max: sketch.keys[1] }
  if (sketch.velocities) zone.velRange = { min: sketch.velocities[0], max: sketch.velocities[1] }
  for (const [type, value] of sketch.generators ?? []) zone.setGenerator(type as 0, value, false)
  for (const [source, destination, amount] of sketch.modulators ?? []) {
    const { fromSourceEnum } = ModulatorSource as unknown as {
      fromSourceEnum: (bits: number) => ModulatorSource
    }
    zone.addModulators(new Modulator(fromSourceEnum(source), fromSourceEnum(0), destination as 0, amount))
  }
}
