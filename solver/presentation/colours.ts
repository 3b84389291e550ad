// Colour scales whose lightness changes evenly, and their ticks. The window's map and the report's share them.
import type { VariableKind } from './variables.ts'

export type Rgb = [red: number, green: number, blue: number]

/**
 * Evenly spaced stops. Viridis, plasma and inferno are van der Walt and Smith's (CC0); water and difference are
 * Cynthia Brewer's YlGnBu and RdBu (Apache 2.0).
 */
const STOPS = {
  viridis: '440154 482878 3e4989 31688e 26828e 1f9e89 35b779 6ece58 b5de2b fde725',
  plasma: '0d0887 46039f 7201a8 9c179e bd3786 d8576b ed7953 fb9f3a fdca26 f0f921',
  plume: 'f7d03c fb9b06 ed6925 cf4446 a52c60 781c6d 4a0c6b 1b0c41',
  water: 'c7e9b4 7fcdbb 41b6c4 1d91c0 225ea8 253494 081d58',
  difference: '2166ac 4393c3 92c5de d1e5f0 f7f7f7 fddbc7 f4a582 d6604d b2182b',
  terrain: '3d5a4c 5c7552 858f5c ada56f cdbf91 e6dcbd f8f4e6',
}

/** Scales of classes, which are fixed: each class has its label, the value at which it ends, and its colour. */
const CLASSES = {
  hazard: {
    min: 0,
    classes: [
      ['Low', 0.75, 'a6d96a'],
      ['Some', 1.25, 'ffe94d'],
      ['Most', 2, 'fd9a2e'],
      ['All', 2.75, 'd7191c'],
    ],
  },
  hazardClass: {
    min: 0.5,
    classes: [
      ['H1', 1.5, '8fa3f0'],
      ['H2', 2.5, '8fe3f5'],
      ['H3', 3.5, '4cb04c'],
      ['H4', 4.5, 'b9e678'],
      ['H5', 5.5, 'ffd92f'],
      ['H6', 6.5, 'e8383d'],
    ],
  },
} satisfies Record<string, { min: number; classes: [label: string, end: number, colour: string][] }>

type ClassPalette = keyof typeof CLASSES
export type Palette = keyof typeof STOPS | ClassPalette
/** Those that may be chosen for any map. */
export const PALETTES = Object.keys(STOPS) as (keyof typeof STOPS)[]

export const hasClasses = (palette: string): palette is ClassPalette => Object.hasOwn(CLASSES, palette)

const classScale = (palette: ClassPalette): ColourScale => ({
  palette,
  min: CLASSES[palette].min,
  max: CLASSES[palette].classes.at(-1)![1],
  log: false,
})

/** Each class with its stretch of the scale, from 0 to 1. */
export function paletteClasses(
  palette: ClassPalette,
): { label: string; from: number; to: number; colour: Rgb }[] {
  const { min, classes } = CLASSES[palette]
  const position = (value: number): number => scalePosition(classScale(palette), value)
  return classes.map(([label, end, hex], k) => ({
    label: palette === 'hazard' && k > 0 ? `${label}, ${classes[k - 1][1]}+` : label,
    from: position(classes[k - 1]?.[1] ?? min),
    to: position(end),
    colour: [0, 2, 4].map((i) => parseInt(hex.slice(i, i + 2), 16)) as Rgb,
  }))
}

/** For curves, in turn: Okabe and Ito's colours, which people with any common colour blindness can tell apart. */
export const SERIES_COLOURS = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#7a6a00',
  '#666666',
]

export interface ColourScale {
  palette: Palette
  min: number
  max: number
  /** Needs `min` > 0. */
  log: boolean
}

const RGB_STOPS = new Map(
  PALETTES.map((palette) => [
    palette,
    STOPS[palette].split(' ').map((hex) => [0, 2, 4].map((i) => parseInt(hex.slice(i, i + 2), 16))),
  ]),
)

/** The colour at a position from 0 to 1, in bytes. */
export function colourAt(palette: Palette, position: number): Rgb {
  if (hasClasses(palette)) {
    const classes = paletteClasses(palette)
    return (classes.findLast(({ from }) => from <= position) ?? classes[0]).colour
  }
  const stops = RGB_STOPS.get(palette)!
  const along = Math.min(1, Math.max(0, position || 0)) * (stops.length - 1)
  const low = Math.min(Math.floor(along), stops.length - 2)
  return stops[low].map((from, i) => Math.round(from + (along - low) * (stops[low + 1][i] - from))) as Rgb
}

/** 256 RGBA colours, for a texture or a look-up table. */
export function paletteBytes(palette: Palette): Uint8Array {
  const bytes = new Uint8Array(4 * 256)
  for (let i = 0; i < 256; i++) bytes.set([...colourAt(palette, i / 255), 255], 4 * i)
  return bytes
}

/** Evenly spaced CSS colours, for a legend's gradient. */
export const paletteStops = (palette: Palette): string[] =>
  hasClasses(palette)
    ? Array.from({ length: 256 }, (_, i) => `rgb(${colourAt(palette, i / 255).join()})`)
    : STOPS[palette].split(' ').map((hex) => `#${hex}`)

/** 0 at the scale's `min` and 1 at its `max`. It is not clamped. */
export function scalePosition({ min, max, log }: ColourScale, value: number): number {
  if (!(max > min)) return 0.5
  if (!log) return (value - min) / (max - min)
  return value <= 0 ? -Infinity : Math.log(value / min) / Math.log(max / min)
}

const tidy = (value: number): number => Number(value.toPrecision(13)) + 0

/** The least of 1, 2 and 5 times a power of ten that cuts `span` into `count` parts or fewer. */
export function niceStep(span: number, count: number): number {
  const power = 10 ** Math.floor(Math.log10(span / count))
  return tidy(power * ([1, 2, 5].find((size) => size * power * count >= span * (1 - 1e-9)) ?? 10))
}

/** Round values from `min` to `max`, at most `count` steps apart. */
export function niceTicks(min: number, max: number, count = 6): number[] {
  if (!Number.isFinite(max - min) || !(max - min > 1e-12 * Math.abs(max))) return [min]
  const step = niceStep(max - min, count)
  const first = Math.ceil(min / step - 1e-9)
  const length = Math.floor(max / step + 1e-9) - first + 1
  return Array.from({ length }, (_, i) => tidy((first + i) * step))
}

/** The range widened to round ends. One that is flat, to rounding, gets some room. */
export function niceRange(min: number, max: number, count = 10): { min: number; max: number } {
  const size = Math.max(Math.abs(min), Math.abs(max))
  if (size === 0) return { min: 0, max: 1 }
  if (max - min < 1e-7 * size) return niceRange(min - 0.01 * size, max + 0.01 * size, count)
  const step = niceStep(max - min, count)
  return {
    min: tidy(Math.floor(min / step + 1e-6) * step),
    max: tidy(Math.ceil(max / step - 1e-6) * step),
  }
}

/** Round values within a scale, for its legend or for contours. */
export function scaleTicks({ min, max, log }: Omit<ColourScale, 'palette'>, count = 6): number[] {
  if (!log || !(min > 0) || !(max / min >= 10) || !Number.isFinite(max / min))
    return niceTicks(min, max, count)
  const first = Math.floor(Math.log10(min))
  const decades = Math.log10(max / min)
  const stride = Math.ceil(decades / count)
  const ticks: number[] = []
  for (let power = first; power <= Math.log10(max) + 1e-9; power += stride)
    for (const size of 3 * decades <= count + 1e-9 ? [1, 2, 5] : [1]) ticks.push(tidy(size * 10 ** power))
  return ticks.filter((tick) => tick >= min * (1 - 1e-9) && tick <= max * (1 + 1e-9))
}

function defaultPalette(kind: VariableKind): Palette {
  if (
    kind === 'concentration' ||
    kind === 'peak' ||
    kind === 'highestMean' ||
    kind === 'timeAbove' ||
    kind === 'timeBelow'
  )
    return 'plume'
  if (kind === 'depth' || kind === 'maxDepth' || kind === 'timeWet') return 'water'
  if (kind === 'arrival' || kind === 'wetAt') return 'plasma'
  return kind === 'bed' ? 'terrain' : 'viridis'
}

/**
 * A first choice of scale for values in `range`. Concentrations that start from clean water get a logarithmic one that
 * reaches below the threshold; a map leaves values under its `min` uncoloured.
 */
export function defaultScale(
  kind: VariableKind,
  range: { min: number; max: number } | null,
  { threshold = null, difference = false }: { threshold?: number | null; difference?: boolean } = {},
): ColourScale {
  const { min, max } = range ?? { min: 0, max: 0 }
  if (difference || kind === 'u' || kind === 'v') {
    const reach = niceRange(0, Math.max(-min, max)).max
    return { palette: 'difference', min: -reach, max: reach, log: false }
  }
  if (hasClasses(kind)) return classScale(kind)
  const palette = defaultPalette(kind)
  const isConcentration = kind === 'concentration' || kind === 'peak' || kind === 'highestMean'
  if (isConcentration && max > 0 && min < max / 100) {
    const power = 10 ** Math.floor(Math.log10(max))
    const top = tidy(power * ([1, 2, 5].find((size) => size * power >= max * (1 - 1e-9)) ?? 10))
    const lowest = Math.max(threshold ? Math.min(threshold / 2, max / 100) : max / 1000, max * 1e-8)
    return { palette, min: tidy(10 ** Math.floor(Math.log10(lowest))), max: top, log: true }
  }
  const fromZero = !isConcentration && kind !== 'level' && kind !== 'maxLevel' && kind !== 'bed'
  return { palette, ...niceRange(fromZero ? 0 : min, max), log: false }
}
