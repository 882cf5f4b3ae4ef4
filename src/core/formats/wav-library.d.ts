declare module 'audiobuffer-to-wav' {
  interface Samples {
    readonly numberOfChannels: number
    readonly sampleRate: number
    getChannelData(channel: number): ArrayLike<number>
  }
  export default function audioBufferToWav(buffer: Samples, options?: { float32?: boolean }): ArrayBuffer
}
