import type { Entity } from '../entities.ts'

export const CORNER_PULL_PIXELS = 10

// These lie on the map's own colours, with a white casing, so they are the same in light and dark.
const TONES = new Map([
  ['outline', '#263442'],
  ['riverLine', '#263442'],
  ['hole', '#263442'],
  ['breakline', '#b4480b'],
  ['refine', '#7b3fc4'],
  ['bed', '#a8560a'],
  ['friction', '#17803d'],
  ['boundary', '#e8790c'],
  ['structure', '#4a3426'],
  ['source', '#dc2650'],
  ['gauge', '#0c8f6b'],
  ['section', '#7b3fc4'],
])

export const toneOf = ({ kind, field }: Entity): string => TONES.get(String(field ?? kind)) ?? '#1479c9'
