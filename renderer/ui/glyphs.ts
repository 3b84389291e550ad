import { ICONS } from './icons.ts'

/** Strokes on the same grid as the window's other icons. */
export const GLYPHS = {
  ...ICONS,
  minus: 'M4 10h12',
  fit: 'M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4',
  play: 'M6.5 4.5l9 5.5-9 5.5z',
  pause: 'M6 4.5h2v11H6zM12 4.5h2v11h-2z',
  next: 'M8 5l5 5-5 5',
  first: 'M5.5 5v10M14 5l-5 5 5 5',
  last: 'M14.5 5v10M6 5l5 5-5 5',
}

export type Glyph = keyof typeof GLYPHS
