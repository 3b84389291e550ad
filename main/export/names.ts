// Users' names, made to fit what a format allows.

/** Drops accents, and puts `_` for whatever else is not printable ASCII. */
export function asciiName(name: string): string {
  return name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, '_')
}

export const asciiUnit = (unit: string): string =>
  asciiName(unit.replace('Δ', '').replace('°', 'deg').replace(/[µμ]/, 'u').replace('·', ' '))

/** Gives out names that differ from each other and from `taken`, even where letter case is ignored. */
export function nameGiver(taken: string[] = [], maxLength = 200): (wanted: string) => string {
  const used = new Set(taken.map((name) => name.toLowerCase()))
  return (wanted) => {
    for (let attempt = 1; ; attempt++) {
      const ending = attempt === 1 ? '' : `_${attempt}`
      const name = wanted.slice(0, maxLength - ending.length).trimEnd() + ending
      if (used.has(name.toLowerCase())) continue
      used.add(name.toLowerCase())
      return name
    }
  }
}

export function renameWarnings(format: string, names: [wanted: string, given: string][]): string[] {
  return names
    .filter(([wanted, given]) => wanted !== given)
    .map(([wanted, given]) => `"${wanted}" is called "${given}" in the file, to fit the ${format} format.`)
}

/** For XML text and attributes. XML cannot hold control characters at all. */
export function xmlText(text: string): string {
  return text.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, ' ').replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`)
}
