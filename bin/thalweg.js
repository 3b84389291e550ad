#!/usr/bin/env node
// This folder is CommonJS, which Node starts sooner than an ES module.
const { handOver, nodeIsNewEnough } = require('./node-runtime.js')

if (nodeIsNewEnough) {
  require('node:module').enableCompileCache()
  require(require('node:path').join(__dirname, '..', 'out', 'main', 'cli.cjs'))
} else handOver([__filename, ...process.argv.slice(2)], true)
