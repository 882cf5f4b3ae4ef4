/** The IPC channels between the preload and the main process. The page never sees them. */
export const CHANNELS = {
  connect: 'knobloop:connect',
  message: 'knobloop:message',
  command: 'knobloop:command',
  request: 'knobloop:request',
  library: 'knobloop:library',
  dropped: 'knobloop:dropped',
  droppedSamples: 'knobloop:dropped-samples',
  loadSound: 'knobloop:load-sound',
  banks: 'knobloop:banks',
  audioPort: 'knobloop:audio-port',
  input: 'knobloop:input',
  measure: 'knobloop:measure',
} as const
