// Libraries that most runs never need, loaded on first use so that every command starts sooner.
import { createRequire } from 'node:module'
import type Iconv from 'iconv-lite'
import type Papa from 'papaparse'
import type Proj4 from 'proj4'

export const load = createRequire(import.meta.url)

export const iconv = (): typeof Iconv => load('iconv-lite') as typeof Iconv
export const papa = (): typeof Papa => load('papaparse') as typeof Papa
export const proj4 = (): typeof Proj4 => load('proj4') as typeof Proj4
