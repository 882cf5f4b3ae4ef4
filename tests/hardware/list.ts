import { readDeviceList } from '../../src/core/formats/device-list'

/** A made-up synthesiser, in MIDI Guide's form. */
export const LIST = `manufacturer,device,section,parameter_name,parameter_description,cc_msb,cc_lsb,cc_min_value,cc_max_value,cc_default_value,nrpn_msb,nrpn_lsb,nrpn_min_value,nrpn_max_value,nrpn_default_value,orientation,notes,usage
Acme,Mono 1,VCF,Cutoff,"Dark, or bright",19,51,0,127,,3,115,0,16383,,0-based,,
Acme,Mono 1,General,<b>Peak</b>,,21,,0,127,20,,,,,,0-based,,0~127: More
Acme,Mono 1,General,Wave,,40,,0,127,,,,,,,0-based,,0-42: Saw; 43-85: Square; 86-127: Sine
Acme,Mono 1,Oscillator,Detune,,42,,0,127,,,,,,,centered,,
Acme,Mono 1,General,Octave,,,,,,,3,95,0,3,,0-based,,0: 16'; 1: 8'; 2: 4'; 3: 2'
Acme,Mono 1,LFO,LFO depth,,109,118,0,127,,,,,,,0-based,,
Acme,Mono 1,Wheels,Bend range,,107,,0,24,,,,,,,0-based,,
`

export const read = (text: string | Uint8Array) => readDeviceList(Buffer.from(text), 'File')
export const DEVICE = read(LIST).device
