import { InputError } from '../../solver/index.ts'
import { realPath } from '../base/atomic-file.ts'

/** An export must not take the project's place, and opening the project as a plain file would drop SQLite's locks. */
export function otherThan(project: string, path: string): string {
  if (realPath(path).replace(/-(wal|shm|lock|journal)$/, '') !== project) return path
  throw new InputError({ file: path, cause: 'This is the project itself.', remedy: 'Choose another file.' })
}
