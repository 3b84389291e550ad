// A run's results, read as they are asked for.
import {
  InputError,
  type Frames,
  type Model,
  type ParticleCloud,
  type RunResult,
} from '../../solver/index.ts'
import type { Database } from './database.ts'
import { readField } from './fields.ts'
import { hasItem, readData, readDataIfAny, type Address } from './pieces.ts'
import type { Run } from './run-list.ts'
import { readFlowFrame } from './run-store.ts'
import { isField, sound } from './stored-model.ts'

/** With `only`, values are right at those nodes alone, and a frame of a large mesh costs little. */
export function readFrames(db: Database, run: Run, model: Model, only?: Uint32Array): Frames {
  const nodes = model.mesh.x.length
  const times = model.frameTimes.slice(0, run.frames)
  function existing(index: number, count: number, what: string): number {
    if (Number.isInteger(index) && index >= 0 && index < count) return index
    throw new InputError({
      cause: `These results have no ${what} ${index}.`,
      remedy: `They have ${count}, from 0.`,
    })
  }
  const frameAt = (frame: number): number => existing(frame, times.length, 'frame')
  const areClouds = (clouds?: ParticleCloud[]): boolean =>
    !clouds || clouds.every(({ x, y, mass }) => [x, y, mass].every((values) => isField(values, x.length)))
  return {
    model,
    times,
    flow(frame) {
      const index = frameAt(frame)
      return readFlowFrame(db, run.flow, model.flow.steady ? 0 : index, nodes, only)
    },
    concentration(frame, substance) {
      const series = `concentration ${existing(substance, model.substances.length, 'substance')}`
      return readField(db, [`run ${run.id}`, series, frameAt(frame)], nodes, only)
    },
    fineConcentration(frame, substance, fineNodes) {
      const address: Address = [`run ${run.id}`, `fine ${substance}`, frameAt(frame)]
      return hasItem(db, address) ? readField(db, address, fineNodes) : undefined
    },
    particles(frame) {
      const clouds = readDataIfAny<ParticleCloud[]>(db, [`run ${run.id}`, 'particles', frameAt(frame)])
      return sound(db, 'a frame of particles', clouds, areClouds)
    },
  }
}

export function readResult(db: Database, run: Run, model: Model): Omit<RunResult, 'maxima'> {
  const result = readData<Omit<RunResult, 'maxima'>>(db, [`run ${run.id}`, 'result', 0])
  return sound(
    db,
    `the summary of run ${run.id}`,
    result,
    ({ summary, curves, warnings }) =>
      [summary.mesh, summary.flow.volume, summary.transport, summary.substances, summary.gauges].every(
        Boolean,
      ) &&
      [warnings, summary.warnings].every(Array.isArray) &&
      (['gauges', 'sections', 'boundaries'] as const).every(
        (key) => curves[key].length === model[key].length,
      ),
  )
}

export function readMaxima(db: Database, run: Run, model: Model): RunResult['maxima'] {
  const maxima = readData<RunResult['maxima']>(db, [`run ${run.id}`, 'maxima', 0])
  return sound(db, `the maxima of run ${run.id}`, maxima, ({ depth, speed, wetAt, substances }) => {
    const fields = [depth, speed, wetAt, ...substances.flatMap((s) => [s.peak, s.arrival, s.timeAbove])]
    return substances.length === model.substances.length && fields.every((f) => isField(f, model.bed.length))
  })
}
