/** Edits that turn one word into the other, where swapping two neighbours counts as one (Damerau 1964). */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)]
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      const replaced = rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1])
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      row[j] = Math.min(
        replaced,
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        isSwap ? rows[i - 2][j - 2] + 1 : Infinity,
      )
    }
    rows.push(row)
  }
  return rows[a.length][b.length]
}

const bare = (word: string): string =>
  word
    .slice(0, 200)
    .toLowerCase()
    .replace(/[\s_-]/g, '')

/** The known word that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const typed = bare(word)
  let best: string | undefined
  let least = Infinity
  for (const candidate of known.slice(0, 1000)) {
    const target = bare(candidate)
    const distance = editDistance(typed, target)
    const shorter = Math.min(typed.length, target.length)
    const isPart = shorter >= 3 && (typed.includes(target) || target.includes(typed))
    const isClose = distance <= Math.max(1, Math.floor(Math.max(typed.length, target.length) / 3))
    if ((isClose || isPart) && distance < least) [best, least] = [candidate, distance]
  }
  return best
}

/** Users' text for a message: in quotes, on one line, and short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}…` : text)
}

/** As in: a, b or c. */
export function listed(words: readonly string[], conjunction: 'and' | 'or'): string {
  const shown = words.length > 25 ? [...words.slice(0, 24), `${words.length - 24} more`] : words
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`
}

/** The remedy for a name that is not among the known ones. */
export function suggestion(word: string, known: readonly string[]): string {
  const near = nearest(word, known)
  return near === undefined ? `Use ${listed(known.map(quoted), 'or')}.` : `Did you mean ${quoted(near)}?`
}
