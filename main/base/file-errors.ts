// The system's and SQLite's errors, in words that say what to do.
import { InputError, RunError, type Problem } from '../../solver/index.ts'

type Words = Pick<Problem, 'cause' | 'remedy'>

const FULL: Words = {
  cause: 'The disk is full, or the file has reached the size that the disk allows.',
  remedy: 'Free some space and try again. What was saved before is unharmed.',
}

export const READ_ONLY: Words = {
  cause: 'The file or its folder is read-only, or you have no permission to use it.',
  remedy: 'Work on a copy in a folder that you can write to.',
}

export const IN_USE: Words = {
  cause: 'The file is in use by another program.',
  remedy: 'Close it there, or wait until that program has finished.',
}

const DAMAGED: Words = {
  cause: 'The project is damaged.',
  remedy: 'Use another copy of it, or run its case again into a new project.',
}

export const NOT_A_PROJECT: Words = {
  cause: 'This is not a Thalweg project, or it is damaged.',
  remedy: 'Choose a .thalweg file that Thalweg saved.',
}

const EXPLANATIONS: [code: RegExp, kind: typeof InputError | typeof RunError, words: Words][] = [
  [/^(ENOSPC|EDQUOT|EFBIG|SQLITE_FULL|SQLITE_IOERR_SHMSIZE)$/, RunError, FULL],
  [/^(EACCES|EPERM|EROFS|SQLITE_(READONLY|PERM|CANTOPEN).*)$/, RunError, READ_ONLY],
  [/^(EBUSY|SQLITE_(BUSY|LOCKED).*)$/, RunError, IN_USE],
  [/^SQLITE_CORRUPT/, InputError, DAMAGED],
  [/^SQLITE_NOTADB$/, InputError, NOT_A_PROJECT],
  [
    /^(ENOENT|ENOTDIR)$/,
    InputError,
    { cause: 'There is no such file or folder.', remedy: 'Check the path, and that its folder exists.' },
  ],
  [/^EISDIR$/, InputError, { cause: 'This is a folder.', remedy: 'Give a file name.' }],
  [/^ENAMETOOLONG$/, InputError, { cause: 'The name is too long.', remedy: 'Choose a shorter one.' }],
  [
    /^(EIO|SQLITE_IOERR.*)$/,
    RunError,
    {
      cause: 'The disk failed to read or write: it may be full, or have been removed.',
      remedy: 'Free some space or check the disk, and try again. What was saved before is unharmed.',
    },
  ],
]

/** Gives back any error that it does not know. */
export function explainFileError(error: unknown, file: string): unknown {
  const code = String((error as { code?: unknown } | null)?.code)
  const known = EXPLANATIONS.find(([pattern]) => pattern.test(code))
  return known ? new known[1]({ file, ...known[2] }) : error
}

export function damaged(file: string, detail: string): InputError {
  return new InputError({ file, cause: `The project is damaged: ${detail}.`, remedy: DAMAGED.remedy })
}
