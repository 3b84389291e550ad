// TELEMAC's steering file, in the syntax of its DAMOCLES reader: KEYWORD = value ; value, with comments after a slash.
import { LIMITS, quoted } from '../../../solver/index.ts'
import { refuse, type ReadContext } from '../../formats/read-context.ts'
import { readText } from '../../formats/text/decode.ts'
import { plainNumber } from '../../formats/text/numbers.ts'
import type { Conversion } from '../conversion.ts'
import { EFFECTS, KEYWORDS, METHOD_OR_OUTPUT, ON_BY_DEFAULT, type Keyword } from './keywords.ts'

interface Entry {
  /** As the file spells it. */
  name: string
  values: string[]
  line: number
}

const YES = /^(yes|oui|true|vrai|\.true\.|1)$/i
const NO = /^(no|non|false|faux|\.false\.|0)$/i

/** In capitals, without accents or punctuation. */
const plain = (name: string): string =>
  name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toUpperCase()
    .replace(/[^A-Z\d]+/g, ' ')
    .trim()

const BY_NAME = new Map(
  Object.entries(KEYWORDS).flatMap(([key, names]) => names.map((name) => [plain(name), key as Keyword])),
)

/** A slash that starts a line makes all of it a comment. Any other runs to the next slash or the line's end. */
const GAP = /\s|(?<=^[ \t]*)\/.*|\/[^/\n]*\/?/my
const QUOTED = /'((?:[^']|'')*)'(?!')|"([^"]*)"/y

function parseEntries(reading: ReadContext): Entry[] {
  const text = readText(reading, LIMITS.caseBytes / 16)
    .normalize('NFKC')
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[−–]/g, '-')
  let [at, line] = [0, 1]
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at
    const match = pattern.exec(text)
    if (!match) return null
    at = pattern.lastIndex
    line += match[0].split('\n').length - 1
    return match
  }
  const skip = (): void => {
    while (take(GAP));
  }
  const fail = (cause: string, remedy: string): never =>
    refuse(reading, { place: `line ${line}`, cause, remedy })
  const value = (name: string): string => {
    const inQuotes = take(QUOTED)
    if (inQuotes) return (inQuotes[1]?.replaceAll("''", "'") ?? inQuotes[2]).replaceAll('\n', '')
    const bare = take(/FILE|FICHIER/i.test(name) ? /[^\s;'"=][^\s;=]*/y : /[^\s;/'"=:]+/y)
    return (
      bare?.[0] ??
      fail(`${quoted(name)} has no value here, or its quotation mark is not closed.`, 'Complete it.')
    )
  }
  const entries: Entry[] = []
  for (skip(); at < text.length; skip()) {
    const command = take(/&\w*/y)?.[0]
    if (/^&FIN/i.test(command ?? '')) break
    if (command) continue
    const start = line
    const name =
      take(/(\p{L}[^=:\n/;]{0,150}?)\s{0,200}[=:]/uy)?.[1] ??
      fail(
        `${quoted(
          text
            .slice(at, at + 60)
            .split('\n')[0]
            .trim(),
        )} is not a keyword with a value.`,
        'Write KEYWORD = value, with quotation marks round words, and a slash before a comment.',
      )
    const values: string[] = []
    do {
      skip()
      const isNext = /^($|&|\p{L}[^=:\n/;']*[=:])/u.test(text.slice(at, at + 200))
      // A list may end in a stray semicolon.
      if (isNext && values.length > 0) break
      if (isNext && line > start)
        refuse(reading, {
          place: `line ${start}`,
          cause: `${quoted(name)} has no value.`,
          remedy: 'Complete it.',
        })
      values.push(value(name))
      skip()
    } while (take(/;/y))
    entries.push({ name: name.replace(/\s+/g, ' '), values, line: start })
  }
  return entries
}

export class Steering {
  readonly #conversion: Conversion
  readonly #reading: ReadContext
  readonly #known = new Map<Keyword, Entry>()
  readonly #others: Entry[] = []

  constructor(conversion: Conversion, file: string) {
    this.#conversion = conversion
    this.#reading = conversion.read(file)
    for (const entry of parseEntries(this.#reading)) {
      const key = BY_NAME.get(plain(entry.name))
      const earlier = key && this.#known.get(key)
      if (earlier && earlier.values.join() !== entry.values.join())
        conversion.leaveOut(
          `${earlier.name} = ${earlier.values.join(';')}`,
          this.#place(earlier),
          `Line ${entry.line} sets it again, and that value is used.`,
        )
      if (key) this.#known.set(key, entry)
      else this.#others.push(entry)
    }
  }

  has(key: Keyword): boolean {
    return this.#known.has(key)
  }

  /** The file, and the keyword's line if it has one. */
  where(key: Keyword): string {
    return this.#place(this.#known.get(key))
  }

  refuse(key: Keyword, cause: string, remedy = 'Correct it in the steering file.'): never {
    const entry = this.#known.get(key)
    return refuse(this.#reading, {
      place: entry && `line ${entry.line}`,
      cause: `${entry?.name ?? KEYWORDS[key][0]} ${cause}.`,
      remedy,
    })
  }

  texts(key: Keyword): string[] {
    return this.#known.get(key)?.values ?? []
  }

  /** Undefined where it is absent or blank. */
  text(key: Keyword): string | undefined {
    return this.texts(key)[0]?.trim() || undefined
  }

  numbers(key: Keyword): number[] {
    return this.texts(key).map((word) => {
      const value = plainNumber(word.trim())
      return Number.isNaN(value)
        ? this.refuse(
            key,
            `has ${quoted(word)}, which is not a number`,
            'Write numbers with a decimal point, and part them with semicolons.',
          )
        : value
    })
  }

  number(key: Keyword, otherwise: number): number {
    const values = this.numbers(key)
    return values.length > 1
      ? this.refuse(key, 'has several values, and takes one')
      : (values[0] ?? otherwise)
  }

  flag(key: Keyword, otherwise = false): boolean {
    const word = this.text(key)
    if (word === undefined) return otherwise
    return (
      YES.test(word) || (NO.test(word) ? false : this.refuse(key, `is ${quoted(word)}, and not YES or NO`))
    )
  }

  /** A file that the model cannot do without. */
  file(key: Keyword): ReadContext {
    const name = this.text(key) ?? this.refuse(key, 'is not given', 'Give a whole TELEMAC-2D steering file.')
    if (!this.#conversion.folder.open(name))
      this.refuse(
        key,
        `names ${quoted(name)}, which was not found`,
        'Put that file where the steering file says.',
      )
    return this.#conversion.read(name)
  }

  /** Lists every keyword that is not read and is in force, unless it only tunes TELEMAC's methods or output. */
  leaveOutOthers(): void {
    for (const entry of this.#others) {
      const name = plain(entry.name)
      const isOff = entry.values.every((word) => NO.test(word) || !word.trim() || plainNumber(word) === 0)
      const effect = EFFECTS.find(([pattern]) => pattern.test(name))?.[1]
      const isTuning =
        METHOD_OR_OUTPUT.test(name) &&
        (!effect || /FLATS|^MAXIMUM|^NOMBRE MAX|PRINT|SORTIE|FORMAT$/.test(name))
      const what = `${entry.name} = ${entry.values.join(';').trim().slice(0, 80)}`
      if (ON_BY_DEFAULT.test(name)) {
        if (isOff)
          this.#conversion.leaveOut(what, this.#place(entry), 'Thalweg always solves the whole equations.')
      } else if (!isOff && !isTuning)
        this.#conversion.leaveOut(
          what,
          this.#place(entry),
          effect ?? 'This keyword is not read. Whatever it does in TELEMAC is absent.',
        )
    }
  }

  #place(entry: Entry | undefined): string {
    return `${this.#reading.source.name}${entry ? `, line ${entry.line}` : ''}`
  }
}
