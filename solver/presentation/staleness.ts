// The one mark on results that no longer answer for their scenario, wherever they appear.
export type Staleness = 'edited' | 'earlier method' | 'coarse'

const CAUSES: Record<Staleness, string> = {
  edited: 'The scenario has been edited since these results were computed',
  'earlier method':
    'An earlier version of Thalweg computed these results, by methods that have since been corrected',
  coarse: 'These results are a first answer on coarse cells, and have not been refined',
}

/** For a legend, a table's row or a picture's title. */
export const markedName = (name: string, outOfDate: unknown): string =>
  outOfDate ? `${name} (out of date)` : name

export const staleSentence = (name: string, stale: Staleness): string =>
  `${CAUSES[stale]}: "${name}" is out of date.`
