// DejaVu Sans, in which the PDF and all figures are set.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { create, type Font } from 'fontkit'
import { RunError } from '../../solver/index.ts'

export const FONT_FAMILY = 'DejaVu Sans'

/** A file of an installed package. Node's own resolution finds it in a clone, in an installation and inside asar. */
export const packageFile = (name: string): string => createRequire(import.meta.url).resolve(name)

function readFont(folder: string, name: string): Buffer {
  try {
    return readFileSync(join(folder, name))
  } catch {
    throw new RunError({
      file: join(folder, name),
      cause: "The report's font cannot be read.",
      remedy: 'Install Thalweg again.',
    })
  }
}

export class Typeface {
  readonly regular: Buffer
  readonly bold: Buffer
  private readonly fonts: Font[]

  constructor(folder = join(dirname(packageFile('dejavu-fonts-ttf/package.json')), 'ttf')) {
    this.regular = readFont(folder, 'DejaVuSans.ttf')
    this.bold = readFont(folder, 'DejaVuSans-Bold.ttf')
    this.fonts = [this.regular, this.bold].map((bytes) => create(bytes) as Font)
  }

  /** Without kerning, so never too small. */
  width(text: string, size: number, bold = false): number {
    const font = this.fonts[bold ? 1 : 0]
    let units = 0
    for (const character of text) units += font.glyphForCodePoint(character.codePointAt(0)!).advanceWidth
    return (units * size) / font.unitsPerEm
  }

  /** Cut in the middle, since long names tend to differ at their ends. */
  shorten(text: string, size: number, room: number): string {
    if (this.width(text, size) <= room) return text
    const characters = [...text]
    for (let kept = Math.min(characters.length - 1, Math.ceil((4 * room) / size)); kept > 3; kept--) {
      const tail = Math.floor(kept / 3)
      const cut = [...characters.slice(0, kept - tail), '…', ...characters.slice(-tail)].join('')
      if (this.width(cut, size) <= room) return cut
    }
    return '…'
  }

  /** The font's own sign for a missing character is given the wrong width in a PDF, and would cover its neighbours. */
  withBoxes(text: string): string {
    return text.replace(/[^\0-~]/gu, (character) => (this.lacks(character).length ? '□' : character))
  }

  /** The visible characters of `text` that cannot be drawn, each once. */
  lacks(text: string): string[] {
    return [...new Set(text)].filter(
      (character) =>
        !/[\p{Cc}\p{Default_Ignorable_Code_Point}]/u.test(character) &&
        !this.fonts.every((font) => font.hasGlyphForCodePoint(character.codePointAt(0)!)),
    )
  }
}
