// What a well-formed series, shape or field must also be, to mean something.
import type { Point } from '../base/errors.ts'
import type { Complain, KeyPath } from './key-path.ts'
import type { Field, SeriesInput, Shape } from './values.ts'

export function checkSeries(series: SeriesInput | undefined, path: KeyPath, complain: Complain): void {
  if (!Array.isArray(series)) return
  const i = series.findIndex(([time], row) => row > 0 && time <= series[row - 1][0])
  if (i < 0) return
  const [time, before] = [series[i][0], series[i - 1][0]]
  const remedy =
    time === before
      ? 'For a sudden change, give the second value a moment later.'
      : 'Give [time, value] pairs in order of time.'
  complain([...path, i], `The times must increase, but ${time} s follows ${before} s.`, remedy)
}

export function checkRating(rating: Point[], path: KeyPath, complain: Complain): void {
  const remedy = 'Give two or more [level, outflow] pairs, from the lowest level up.'
  if (rating.length < 2) complain(path, 'A rating curve needs more than one point.', remedy)
  for (let i = 1; i < rating.length; i++) {
    const [level, outflow] = rating[i]
    const [levelBefore, outflowBefore] = rating[i - 1]
    if (level <= levelBefore)
      return complain(
        [...path, i],
        `The levels must increase, but ${level} m follows ${levelBefore} m.`,
        remedy,
      )
    if (outflow < outflowBefore)
      return complain(
        [...path, i],
        `The outflow falls from ${outflowBefore} to ${outflow} m³/s as the level rises.`,
        remedy,
      )
  }
}

/** Two values at one x make a step. */
export function checkProfile(profile: Point[], path: KeyPath, complain: Complain): void {
  const i = profile.findIndex(([x], row) => row > 0 && x < profile[row - 1][0])
  if (i < 0) return
  const cause = `The positions must increase, but ${profile[i][0]} m follows ${profile[i - 1][0]} m.`
  complain([...path, i], cause, 'Give [x, value] pairs in order of x.')
}

export function checkShape(shape: Shape, path: KeyPath, complain: Complain): void {
  if (!('x' in shape) || shape.x[0] <= shape.x[1]) return
  complain(
    [...path, 'x'],
    `The band runs backwards, from ${shape.x[0]} to ${shape.x[1]} m.`,
    'Give the smaller x first.',
  )
}

export function checkField(field: Field | undefined, path: KeyPath, complain: Complain): void {
  const layers = Array.isArray(field) ? field : [field]
  layers.forEach((layer, i) => {
    if (typeof layer !== 'object') return
    const place = Array.isArray(field) ? [...path, i] : path
    if ('profile' in layer) checkProfile(layer.profile, [...place, 'profile'], complain)
    if ('in' in layer) checkShape(layer.in, [...place, 'in'], complain)
  })
}
