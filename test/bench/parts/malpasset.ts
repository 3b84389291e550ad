import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import Papa from 'papaparse'
import { SHARED, sharedCase } from '../cases.ts'
import { nearestWet, sideBySide } from '../compare.ts'

const WHOLE_RUN = 4000

function marksError(cells) {
  const text = readFileSync(join(SHARED, 'data', 'malpasset', 'obs_police_marks.csv'), 'utf8')
  const marks = Papa.parse(text.trim(), { header: true, dynamicTyping: true }).data
  const misses = marks.map(
    (mark) => nearestWet(cells, cells.maxDepth, cells.maxLevel, [mark.x_m, mark.y_m]) - mark.max_level_m,
  )
  return Math.hypot(...misses) / Math.sqrt(marks.length)
}

async function over(span, settings) {
  const input = sharedCase('malpasset', span)
  const whole = input.duration === WHOLE_RUN
  console.log(`${whole ? 'All' : `The first ${input.duration} s`} of the ${WHOLE_RUN} s:\n`)
  // Thalweg takes its maxima at every step. ANUGA's are taken every 5 s, which costs it next to nothing.
  const looksPerFrame = Math.ceil(input.saveEvery / 5)
  const scored = { errorOf: marksError, errorHeading: 'RMS on the police marks (m)', goals: [60, 30] }
  await sideBySide(settings, input, { looksPerFrame, ...((whole || settings.smoke) && scored) })
}

export async function malpasset(settings) {
  const { span = WHOLE_RUN, peerSpan = span } = settings
  if (peerSpan < span) await over(span, { ...settings, peer: () => undefined })
  if (peerSpan >= span || settings.peer()) await over(Math.min(span, peerSpan), settings)
}
