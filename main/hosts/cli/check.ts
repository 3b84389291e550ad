// `thalweg check`: a range for each answer, from runs at other resolutions.
import {
  describeCheck,
  describeRemedy,
  describeTrend,
  figureName,
  formatDuration,
  formatFigure,
  formatFixed,
  formatSpan,
  measured,
  rangeAt,
  RUN_NAMES,
  verdictAt,
  type MeshCheck,
} from '../../../solver/index.ts'
import { checkedAnswers } from '../../library/answers.ts'
import type { Answered } from '../../tasks/answers.ts'
import { percentDisplay } from './percent.ts'
import { print, printJson, session, showStatus, warn } from './process.ts'
import { readingScenario, type ScenarioFlags } from './projects.ts'
import { table } from './table.ts'

function describe({ check, found, summary, substances }: Answered & { check: MeshCheck }): string {
  const model = { substances }
  const named = (path: string): string => Object.values(figureName(rangeAt(check, path)!)).join(', ')
  const reasons = Map.groupBy(
    check.answers.filter(({ reason }) => reason),
    ({ reason }) => reason,
  )
  return [
    `${check.scenario}: ${describeCheck(check)}`,
    ...table(
      ['Run', 'Nodes', 'Cells', 'Pieces for transport', 'Time'],
      check.runs.map(({ role, nodes, cellSize, refine, seconds }) => [
        ...[
          RUN_NAMES[role],
          formatFixed(nodes, 0),
          measured(cellSize, 'm', 2),
          String(refine),
          formatDuration(seconds),
        ],
      ]),
    ),
    ...table(
      ['Where', 'Answer', 'Value', 'Range', 'Trend', 'Verdict'],
      check.answers.map((answer) => [
        ...Object.values(figureName(answer)).reverse(),
        formatFigure(model, answer, answer.value),
        formatSpan(model, answer, answer),
        describeTrend(answer),
        verdictAt(model, summary, found.mixingZones, answer) ?? '',
      ]),
    ),
    ...[...reasons].map(([reason, [first]]) => `\n  "${describeTrend(first)}": ${reason}`),
    ...found.remedies.map(
      (remedy) => `\n  ${named(remedy.path)}: the limit lies within the range. ${describeRemedy(remedy)}`,
    ),
  ].join('\n')
}

export function check(
  project: string,
  flags: ScenarioFlags & { json?: boolean; threads?: number },
): Promise<void> {
  return readingScenario(project, flags, async (target) => {
    const following = { onPercent: percentDisplay('Checking the mesh'), threads: flags.threads }
    const answered = await checkedAnswers(session, target, following).finally(() => showStatus(''))
    warn(answered.warnings)
    if (flags.json) printJson({ ...answered.check, remedies: answered.found.remedies })
    else print(describe(answered))
  })
}
