// The map's own colours, which data never takes.
import type { Rgb } from '../../solver/index.ts'

export interface MapPalette {
  paper: Rgb
  land: Rgb
  shallow: Rgb
  deep: Rgb
  shore: Rgb
  ink: Rgb
  text: string
  muted: string
  card: string
  border: string
  halo: string
}

export const THRESHOLD_COLOUR: Rgb = [0, 110, 95]

const LIGHT: MapPalette = {
  paper: [240, 242, 244],
  land: [221, 215, 201],
  shallow: [205, 229, 243],
  deep: [137, 184, 219],
  shore: [58, 104, 140],
  ink: [28, 38, 50],
  text: '#1c2632',
  muted: '#566272',
  card: 'rgba(255, 255, 255, 0.92)',
  border: 'rgba(28, 38, 50, 0.16)',
  halo: 'rgba(255, 255, 255, 0.85)',
}

const DARK: MapPalette = {
  paper: [17, 21, 27],
  land: [66, 68, 66],
  shallow: [58, 94, 122],
  deep: [27, 56, 88],
  shore: [128, 172, 205],
  ink: [226, 233, 241],
  text: '#e2e9f1',
  muted: '#9aa7b6',
  card: 'rgba(27, 33, 41, 0.92)',
  border: 'rgba(226, 233, 241, 0.18)',
  halo: 'rgba(17, 21, 27, 0.85)',
}

export const mapPalette = (dark: boolean): MapPalette => (dark ? DARK : LIGHT)
export const unitRgb = (colour: Rgb): number[] => colour.map((byte) => byte / 255)
export const cssRgb = (colour: Rgb, alpha = 1): string => `rgb(${colour.join(' ')} / ${alpha})`
export const mapFont = (pixels: number, weight = 400): string =>
  `${weight} ${pixels}px system-ui, "Segoe UI", Roboto, sans-serif`
