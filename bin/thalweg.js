#!/usr/bin/env node
import { fileURLToPath } from 'node:url'
import { handOver, nodeIsNewEnough } from './node-runtime.js'

const command = new URL('../out/main/cli.cjs', import.meta.url)

if (nodeIsNewEnough) await import(command.href)
else handOver([fileURLToPath(command), ...process.argv.slice(2)], true)
