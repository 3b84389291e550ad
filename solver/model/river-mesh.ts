// The case's banks or centreline, read and checked for the river mesher.
import type { Point } from '../base/errors.ts'
import { counted } from '../base/text.ts'
import type { River } from '../case/schema.ts'
import type { ShapeFile } from '../case/values.ts'
import { boxOf, roundingOf } from '../mesh/plane.ts'
import { withoutRepeats } from '../mesher/polygons.ts'
import { riverMesh, type RiverMesh } from '../mesher/river.ts'
import { ladderAlong, ladderBetween } from '../mesher/rungs.ts'
import { refuse, type BuildContext } from './context.ts'
import { readGeometry } from './shapes.ts'

async function linesOf(
  context: BuildContext,
  given: Point[] | ShapeFile,
  count: number,
  place: string,
): Promise<Point[][]> {
  const file = Array.isArray(given) ? undefined : given.file
  const lines = Array.isArray(given) ? [given] : (await readGeometry(context, given)).lines
  if (lines.length !== count)
    refuse({
      file,
      place,
      cause: `It holds ${counted(lines.length, 'line')}, and should hold ${count === 1 ? 'one' : 'two: one for each bank'}.`,
      remedy: 'Join the pieces of each line, or choose a "layer". For a closed ring, use "outline".',
    })
  return lines.map((line) => {
    const box = boxOf(line)
    if (!box.every((value) => Math.abs(value) < 1e9))
      refuse({ file, place, cause: 'The line lies off any map.', remedy: 'Give its coordinates in metres.' })
    const points = withoutRepeats(line, roundingOf(box), false)
    if (points.length > 1) return points
    return refuse({
      file,
      place,
      at: line[0],
      cause: 'The line has no length.',
      remedy: 'Draw it along the river.',
    })
  })
}

export async function meshRiver(context: BuildContext, river: River): Promise<RiverMesh> {
  const { across, along } = river
  if ('centreline' in river) {
    const [line] = await linesOf(context, river.centreline, 1, 'mesh.river.centreline')
    return riverMesh(ladderAlong(line, river.width), across, along)
  }
  const banks: Point[][] = []
  if (Array.isArray(river.banks))
    for (const [k, bank] of river.banks.entries())
      banks.push(...(await linesOf(context, bank, 1, `mesh.river.banks[${k}]`)))
  else banks.push(...(await linesOf(context, river.banks, 2, 'mesh.river.banks')))
  return riverMesh(ladderBetween(banks[0], banks[1]), across, along)
}
