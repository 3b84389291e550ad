import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, it } from 'vitest'
import { fileArgument } from '../../main/hosts/electron/arguments.ts'
import { scratchFolder } from '../support/cli.ts'
import { becomeReady, exited, state } from './double.ts'
import { loadMain } from './launch.ts'

const folder = scratchFolder()

it('a second instance hands its file to the first, and quits without a window', async () => {
  state.hasLock = false
  loadMain(folder, 'reach.thalweg')
  becomeReady()
  expect(await exited).toBe(0)
  expect(state.lockData).toEqual({ path: resolve('reach.thalweg') })
  expect(state.windows).toEqual([])
})

it('finds the file among the arguments', () => {
  const path = resolve('a é.thalweg')
  expect(fileArgument(['Thalweg.exe', '--allow-file-access', path], false)).toBe(path)
  expect(fileArgument(['thalweg', pathToFileURL(path).href], false)).toBe(path)
  expect(fileArgument(['Thalweg', '-psn_0_1'], false)).toBeNull()
  expect(fileArgument(['electron', '--no-sandbox', '.'], true)).toBeNull()
})
