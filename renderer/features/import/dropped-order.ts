// Which of several dropped files are imported, and in what order.
import { extensionOf, stemOf } from '../../ui/paths.ts'

/** Files that are read with the one of the same name, and not by themselves. */
const COMPANION = /^(prj|dbf|shx|cpg|qix|qmd|qml|sbn|sbx|wld|cli|xml|msk|ovr|[a-z]{2}w|(png|jpe?g|tiff?)w)$/

const isCompanion = (name: string): boolean => COMPANION.test(extensionOf(name))
const isBoundaryFile = (name: string): boolean => ['cli', 'conlim'].includes(extensionOf(name))

/** A companion either changes its file's ending, as a.prj does, or adds to it, as a.tif.aux.xml does. */
const accompanies = (name: string, other: string): boolean =>
  !isCompanion(other) &&
  (stemOf(other) === stemOf(name) || name.startsWith(`${other}.`) || name === `${stemOf(other)}.aux.xml`)

/** Boundary files come last, since they need their mesh. */
export function filesToImport(names: string[]): { index: number; isBoundaryFile: boolean }[] {
  return names
    .map((name, index) => ({ index, isBoundaryFile: isBoundaryFile(name) }))
    .filter(
      ({ index }) => !(isCompanion(names[index]) && names.some((other) => accompanies(names[index], other))),
    )
    .sort((a, b) => Number(a.isBoundaryFile) - Number(b.isBoundaryFile))
}
