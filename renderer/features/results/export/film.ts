// Encoders for the animation. Each is loaded only when it is used.
import { InputError } from '../../../../solver/index.ts'
import type { FileKind } from '../../../ui/save.ts'

export const FILMS: FileKind[] = [
  { name: 'MP4 video', extension: 'mp4' },
  { name: 'WebM video', extension: 'webm' },
  { name: 'Animated GIF', extension: 'gif' },
]

export interface Film {
  /** Takes what is on the canvas now. */
  add(): Promise<void>
  finish(): Promise<Uint8Array>
  abandon(): Promise<void>
}

async function gif(canvas: HTMLCanvasElement, rate: number): Promise<Film> {
  const { GIFEncoder, applyPalette, quantize } = await import('gifenc')
  const encoder = GIFEncoder()
  return {
    async add() {
      const { data, width, height } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height)
      const palette = quantize(data, 256)
      encoder.writeFrame(applyPalette(data, palette), width, height, { palette, delay: 1000 / rate })
    },
    async finish() {
      encoder.finish()
      return encoder.bytes()
    },
    abandon: async () => undefined,
  }
}

async function video(canvas: HTMLCanvasElement, rate: number, extension: string): Promise<Film> {
  const {
    BufferTarget,
    CanvasSource,
    getFirstEncodableVideoCodec,
    Mp4OutputFormat,
    Output,
    QUALITY_VERY_HIGH,
    WebMOutputFormat,
  } = await import('mediabunny')
  const isMp4 = extension === 'mp4'
  const size = { width: canvas.width, height: canvas.height }
  const codec = await getFirstEncodableVideoCodec(isMp4 ? ['avc', 'vp9'] : ['vp9', 'vp8'], size)
  if (!codec)
    throw new InputError({
      cause: `This computer cannot encode a .${extension} video.`,
      remedy: 'Choose another format.',
    })
  const target = new BufferTarget()
  const output = new Output({ format: isMp4 ? new Mp4OutputFormat() : new WebMOutputFormat(), target })
  const source = new CanvasSource(canvas, { codec, bitrate: QUALITY_VERY_HIGH })
  output.addVideoTrack(source, { frameRate: rate })
  await output.start()
  let count = 0
  return {
    add: () => source.add(count++ / rate, 1 / rate),
    async finish() {
      await output.finalize()
      return new Uint8Array(target.buffer!)
    },
    abandon: () => output.cancel(),
  }
}

/** The canvas must have its final size. `rate` is frames a second. */
export const startFilm = (canvas: HTMLCanvasElement, rate: number, extension: string): Promise<Film> =>
  extension === 'gif' ? gif(canvas, rate) : video(canvas, rate, extension)
