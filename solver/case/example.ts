import type { Case } from './schema.ts'

/** A built-in case. It needs no files. */
export interface Example {
  id: string
  title: string
  description: string
  group: string
  case(): Case
}

/** Computed coordinates are rounded, so that a case reads well and is the same on every machine. */
export const rounded = (value: number, decimals = 2): number => Number(value.toFixed(decimals)) + 0
