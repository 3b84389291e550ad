// The one mark on results that no longer answer for their scenario, wherever they appear.
export type Staleness = 'edited' | 'earlier method'

/** For a legend, a table's row or a picture's title. */
export const markedName = (name: string, outOfDate: unknown): string =>
  outOfDate ? `${name} (out of date)` : name

export const staleSentence = (name: string, stale: Staleness): string =>
  stale === 'edited'
    ? `The scenario has been edited since these results were computed: "${name}" is out of date.`
    : `An earlier version of Thalweg computed these results, by methods that have since been corrected: "${name}" is out of date.`
