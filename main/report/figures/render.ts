// SVG to pixels, with resvg's WebAssembly build: no browser and no native code.
import { readFileSync } from 'node:fs'
import { FONT_FAMILY, packageFile, type Typeface } from '../typeface.ts'
import { pngOf } from './svg.ts'

let ready: Promise<void> | undefined

/** As a PNG file, or as RGBA bytes with premultiplied alpha. */
export async function renderSvg(
  svg: string,
  width: number,
  typeface: Typeface,
  as: 'png' | 'pixels',
): Promise<Uint8Array> {
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm')
  await (ready ??= initWasm(readFileSync(packageFile('@resvg/resvg-wasm/index_bg.wasm'))))
  const renderer = new Resvg(svg, {
    fitTo: { mode: 'width', value: width },
    background: as === 'png' ? 'white' : undefined,
    font: { fontBuffers: [typeface.regular, typeface.bold], defaultFontFamily: FONT_FAMILY },
  })
  const image = renderer.render()
  try {
    return as === 'png' ? pngOf(image.pixels, image.width, image.height, 4) : image.pixels
  } finally {
    image.free()
    renderer.free()
  }
}
