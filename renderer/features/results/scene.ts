// A picture of results as a scene for the map.
import {
  axisUnit,
  defaultScale,
  differenceUnit,
  hasClasses,
  limitRules,
  roundInShown,
  scaleTicks,
  valueRange,
  variableName,
  VARIABLES,
  variableUnit,
  type ColourScale,
  type Model,
  type ShownUnit,
  type Substance,
} from '../../../solver/index.ts'
import type { Legend, Marker, Scene, Surface } from '../../map/scene.ts'
import { isConcentration, isOfSubstance, variableOf, variesInTime, type Choice } from './data/frames.ts'
import { isOfFlood } from './data/lone-arrivals.ts'
import type { Picture } from './data/picture.ts'
import { settings } from './settings.ts'

/** Values on the mesh, with their usual colours: a picture of results, or a backward map. */
export interface Colouring extends Legend {
  /** Names the quantity among the user's changes to colours. */
  key: string
  values: Float32Array
  depth?: Float32Array
  surface?: Surface
}

export const OPACITY_OVER_IMAGE = 0.75

export function choiceTitle(model: Model, choice: Choice): string {
  const name = variableName(model, variableOf(choice, 0))
  return choice.minus ? `${name}, minus ${choice.minus.name}` : name
}

/** The substance whose limits apply to what is chosen. */
export const limitedSubstance = (model: Model, { kind, substance, minus }: Choice): Substance | undefined =>
  isConcentration(kind) && !minus ? model.substances[substance] : undefined

/** In SI. */
export const choiceUnit = (model: Model, choice: Choice): string =>
  choice.minus ? differenceUnit(variableUnit(choice, model)) : variableUnit(choice, model)

/** Times are shown in a unit that suits the run. */
export const legendUnit = (model: Model, choice: Choice): ShownUnit =>
  axisUnit(choiceUnit(model, choice), model.duration)

export function pictureColouring({
  run: { model },
  choice,
  values,
  depth,
  surface,
  range,
}: Picture): Colouring {
  const { kind, substance, minus } = choice
  const { symbol: unit, show } = legendUnit(model, choice)
  const shown = (each: Float32Array): Float32Array =>
    unit === choiceUnit(model, choice) ? each : each.map(show)
  const threshold = limitedSubstance(model, choice)?.threshold
  const scale = defaultScale(kind, range && { min: show(range.min), max: show(range.max) }, {
    threshold: threshold && show(threshold),
    difference: Boolean(minus),
  })
  return {
    key: JSON.stringify([
      kind,
      isOfSubstance(kind) && model.substances[substance].name,
      Boolean(minus),
      unit,
    ]),
    title: choiceTitle(model, choice),
    unit,
    scale,
    clearBelow:
      !minus &&
      (kind === 'timeBelow' ||
        kind === 'timeAbove' ||
        (isConcentration(kind) && model.substances[substance].minimum === undefined)),
    values: shown(values),
    surface: surface && { ...surface, values: shown(surface.values) },
    depth,
  }
}

/** The usual scale with the user's changes. It is always one that can be drawn. */
export function editedScale({ key, scale }: Pick<Colouring, 'key' | 'scale'>): ColourScale {
  if (hasClasses(scale.palette)) return scale
  const edit = settings.scales.find((each) => each.key === key)
  const log = edit?.log ?? scale.log
  let min = edit?.min ?? (scale.log && !log ? 0 : scale.min)
  let max = edit?.max ?? scale.max
  if (log && !(max > 0)) max = 1
  if (log && !(min > 0)) min = max / 1000
  if (!(max > min)) max = log ? 10 * min : min + (Math.abs(min) || 1)
  return { palette: edit?.palette ?? scale.palette, min, max, log }
}

export const contourLevels = (scale: ColourScale): number[] =>
  scaleTicks(scale, 10).filter((level) => level !== 0 && level !== scale.min)

export function colouredScene({ model: { mesh }, bed }: Picture['run'], colouring: Colouring): Scene {
  if (mesh.kind !== 'triangles') return {}
  const { title, unit, values, depth } = colouring
  const scale = editedScale(colouring)
  const range = valueRange(values, depth)
  const clearBelow = colouring.clearBelow && (scale.log || scale.min === 0)
  const slack = 1e-4 * (scale.max - scale.min)
  const beyond = range && {
    below: !clearBelow && range.min < scale.min - slack,
    above: range.max > scale.max + slack,
  }
  return {
    mesh,
    bed,
    depth,
    surface: colouring.surface,
    field: {
      values,
      onWater: Boolean(depth),
      contours: settings.contours ? contourLevels(scale) : undefined,
    },
    legend: { title, unit, scale, clearBelow, ...beyond },
    wireframe: settings.mesh,
  }
}

export const markersOf = ({ sources, gauges }: Model): Marker[] => [
  ...sources.map(({ name, at }): Marker => ({ at, label: name, shape: 'source' })),
  ...gauges.map(({ name, at }): Marker => ({ at, label: name, shape: 'gauge' })),
]

export function resultsScene(picture: Picture): Scene {
  const { run, choice, velocity, particles } = picture
  const scene = colouredScene(run, pictureColouring(picture))
  const [rule] = settings.threshold ? limitRules(limitedSubstance(run.model, choice)) : []
  const threshold = rule && { ...rule, value: legendUnit(run.model, choice).show(rule.value) }
  const moves = velocity && velocity.brisk > 0
  return {
    ...scene,
    depthName: variesInTime(choice.kind) ? undefined : VARIABLES.maxDepth.name,
    field: scene.field && { ...scene.field, threshold },
    velocity: moves
      ? { u: velocity.u, v: velocity.v, reference: roundInShown(0.6 * velocity.brisk, 'm/s') }
      : undefined,
    arrows: settings.arrows,
    traces: settings.traces && Boolean(moves),
    particles,
    patches: picture.loneArrivals && {
      classes: picture.loneArrivals,
      kinds: isOfFlood(choice.kind)
        ? [
            { value: 1, colour: '#c51b8a', label: 'Was dry, now wet' },
            { value: -1, colour: '#1b7837', label: 'Was wet, now dry' },
          ]
        : [
            { value: 1, colour: '#1b9e77', label: 'Only this arrives' },
            { value: -1, colour: '#e6ab02', label: 'Only the other' },
          ],
    },
  }
}
