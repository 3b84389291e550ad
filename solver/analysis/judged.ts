// Stored results, with their verdicts as they stand now.
import { buildCells } from '../mesh/cells.ts'
import type { Range, RunResult, ScenarioResults } from '../record/results.ts'
import { withVerdicts } from '../run/gauge-verdicts.ts'
import { LATE, outlooks } from '../run/outlook.ts'

type Stored = Omit<ScenarioResults, 'outlook'> & Partial<Pick<RunResult, 'outlook'>>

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
  if (results.outlook) return { summary: results.summary, outlook: results.outlook }
  const { model, summary, curves } = results
  const outlook = outlookFromFrames(results)
  return { outlook, summary: withVerdicts(model, { summary, curves, outlook, maxima: results.maxima }) }
}
