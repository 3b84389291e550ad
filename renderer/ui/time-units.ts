export const TIME_UNITS = [
  { label: 's', value: 1 },
  { label: 'min', value: 60 },
  { label: 'h', value: 3600 },
  { label: 'd', value: 86_400 },
]

/** The seconds in the largest unit that all these times are whole numbers of. */
export function suitedUnit(times: number[]): number {
  const fits = (size: number): boolean => times.some((t) => t !== 0) && times.every((t) => t % size === 0)
  return TIME_UNITS.findLast(({ value }) => fits(value))?.value ?? 1
}

export const toSeconds = (count: number, unit: number): number => Number((count * unit).toPrecision(12))
