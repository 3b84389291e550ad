// Where the check's answers are found.
import { formatPath } from '../../case/paths.ts'
import type { MeshCheck, RangedAnswer, ZoneMeasure } from './types.ts'

export const gaugePath = (gauge: string, substance: string, figure: string): string =>
  formatPath(['gauges', gauge, 'substances', substance, figure])

export const levelPath = (gauge: string): string => formatPath(['gauges', gauge, 'maxLevel'])

export const zonePath = (source: string, substance: string, measure: ZoneMeasure): string =>
  formatPath(['mixingZones', source, substance, measure])

export const rangeAt = (check: MeshCheck | null | undefined, path: string): RangedAnswer | undefined =>
  check?.answers.find((answer) => answer.path === path)
