// Stored results, with their verdicts as they stand now.
import { buildCells } from '../mesh/cells.ts'
import type { Range, RunResult } from '../record/results.ts'
import { withVerdicts, type RangeOf } from '../run/gauge-verdicts.ts'
import { LATE, outlooks } from '../run/outlook.ts'
import type { AnsweredResults } from './answer-types.ts'
import { gaugePath, rangeAt } from './check/paths.ts'

type Stored = Omit<AnsweredResults, 'outlook'> & Partial<Pick<RunResult, 'outlook'>>

/** For results that were saved without one, the frames must do. */
function outlookFromFrames(results: Stored): Range[][] {
  const { model, times, curves } = results
  if (model.substances.length === 0 || model.gauges.length === 0) return model.gauges.map(() => [])
  const end = times.length - 1
  const late = Math.max(
    0,
    times.findLastIndex((time) => time <= LATE * model.duration),
  )
  const fields = (frame: number): Float64Array[] =>
    model.substances.map((_, s) => results.concentration(frame, s))
  const ending = {
    flow: results.flow(end),
    late: { time: times[late], fields: fields(late) },
    last: fields(end),
  }
  return outlooks(model, buildCells(model.mesh, model.boundaries), curves, ending)
}

export function judgeStored(results: Stored): Pick<RunResult, 'summary' | 'outlook'> {
  const { model, summary, curves, check } = results
  if (results.outlook && !check) return { summary, outlook: results.outlook }
  const outlook = results.outlook ?? outlookFromFrames(results)
  const rangeOf: RangeOf = (...figure) => rangeAt(check, gaugePath(...figure))
  return {
    outlook,
    summary: withVerdicts(model, { summary, curves, outlook, maxima: results.maxima }, rangeOf),
  }
}
