// A river's banks or centreline, as things to draw and edit.
import { distance, type Draft, type Point, type River, type ShapeFile } from '../../../solver/index.ts'
import { roundQuantity } from '../../ui/numbers.ts'

type Line = Point[] | ShapeFile

const FIRST_ACROSS = 12
/** Until the user gives the width, the river is taken to be this many times as long. */
const FIRST_WIDTHS = 25

export const riverOf = ({ mesh }: Draft): River | undefined =>
  mesh && 'river' in mesh ? mesh.river : undefined

export function riverLines(draft: Draft): Line[] {
  const river = riverOf(draft)
  if (!river) return []
  return 'centreline' in river ? [river.centreline] : Array.isArray(river.banks) ? river.banks : [river.banks]
}

const cellsOf = (draft: Draft): Pick<River, 'across' | 'along'> => {
  const { across = FIRST_ACROSS, along } = riverOf(draft) ?? {}
  return { across, along }
}

export function setBanks(draft: Draft, banks: [Line, Line] | ShapeFile): void {
  draft.mesh = { river: { banks, ...cellsOf(draft) } }
}

/** `points` are the line's, where it is a file. */
export function setCentreline(draft: Draft, centreline: Line, points: Point[]): void {
  const length = points.slice(1).reduce((sum, point, k) => sum + distance(point, points[k]), 0)
  const river = riverOf(draft)
  const width =
    river && 'width' in river ? river.width : roundQuantity(Math.max(length, 1) / FIRST_WIDTHS, 'm')
  draft.mesh = { river: { centreline, width, ...cellsOf(draft) } }
}

/** A river that loses one of its lines has no mesh. */
export function setRiverLines(draft: Draft, lines: Line[]): void {
  const river = riverOf(draft)
  if (!river || lines.length < riverLines(draft).length) draft.mesh = undefined
  else if ('centreline' in river) draft.mesh = { river: { ...river, centreline: lines[0] } }
  else setBanks(draft, lines.length === 2 ? [lines[0], lines[1]] : (lines[0] as ShapeFile))
}
