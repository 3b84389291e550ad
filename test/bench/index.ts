// npm run bench [-- PART… OPTIONS]: measures the built command. docs/performance.md has the figures.
import { existsSync } from 'node:fs'
import { availableParallelism, cpus, loadavg, totalmem } from 'node:os'
import { parseArgs } from 'node:util'
import { SHARED } from './cases.ts'
import { channel } from './parts/channel.ts'
import { culverts } from './parts/culverts.ts'
import { danube } from './parts/danube.ts'
import { kernel } from './parts/kernel.ts'
import { malpasset } from './parts/malpasset.ts'
import { mesher } from './parts/mesher.ts'
import { reactions } from './parts/reactions.ts'
import { scaling } from './parts/scaling.ts'
import { danubeScenarios, scenarios } from './parts/scenarios.ts'
import { antietam, samples } from './parts/studies.ts'
import { steady } from './parts/steady.ts'
import { choosePeer } from './peer.ts'

const PARTS = {
  kernel: { run: kernel, about: 'the kernel against plain TypeScript, and two threads against one' },
  channel: { run: channel, about: 'a dam break on 100,000 triangles beside ANUGA, and at equal error' },
  scenarios: { run: scenarios, about: "a second scenario against the first, and the example's moved spill" },
  culverts: {
    run: culverts,
    about: 'a run on 100,000 triangles with a hundred culverts, against one without',
  },
  reactions: { run: reactions, about: 'thirty reacting substances against one' },
  steady: { run: steady, needsData: true, about: 'a steady river on 2,500 to 160,000 triangles' },
  mesher: { run: mesher, about: '200,000 triangles from an outline' },
  samples: { run: samples, long: true, about: "200 samples of the example's spill, against one transport" },
  antietam: { run: antietam, long: true, needsData: true, about: 'a calibration to eight dye curves' },
  malpasset: {
    run: malpasset,
    long: true,
    needsData: true,
    about: 'beside ANUGA, and against the police marks',
  },
  danube: {
    run: danube,
    long: true,
    needsData: true,
    about: 'local steps against one global step, and beside ANUGA',
  },
  'danube-scenarios': {
    run: danubeScenarios,
    long: true,
    needsData: true,
    about: 'a second scenario against the first',
  },
  scaling: {
    run: scaling,
    long: true,
    about: 'time and memory up to 1,000,000 triangles, and against duration',
  },
}

const USAGE = `npm run bench -- [PART...] [OPTIONS]

${Object.entries(PARTS)
  .map(([name, { long, about }]) => `  ${name.padEnd(18)}${long ? '(long) ' : ''}${about}`)
  .join('\n')}
  all               every part. With none named, those that are not long.

  --repeats N       runs of each program (default 3)
  --peer-repeats N  runs of ANUGA, where it should have fewer
  --threads LIST    default 1,2
  --orders LIST     default 1,2: against ANUGA's DE0 and DE1
  --span S          simulate only this much of Malpasset and the Danube
  --peer-span S     the span that both programs run side by side (default: all of Malpasset, 20 s of the Danube)
  --earlier FOLDER  a built clone of an earlier release, to time the steady river beside
  --no-anuga        take the plain TypeScript solver as the baseline
  --no-peer         measure Thalweg alone
  --smoke           tiny sizes, to see that the benchmark works

ANUGA is installed into .cache/anuga, or taken from the virtual environment that THALWEG_ANUGA names.`

function refuse(cause) {
  console.error(`${cause}\n\n${USAGE}`)
  process.exit(2)
}

function readArguments() {
  const options = Object.fromEntries([
    ...['repeats', 'peer-repeats', 'threads', 'orders', 'span', 'peer-span', 'earlier'].map((name) => [
      name,
      { type: 'string' },
    ]),
    ...['no-anuga', 'no-peer', 'smoke', 'help'].map((name) => [name, { type: 'boolean' }]),
  ])
  try {
    return parseArgs({ options, allowPositionals: true })
  } catch (error) {
    refuse(error.message)
  }
}

const { values: flags, positionals } = readArguments()
if (flags.help) {
  console.log(USAGE)
  process.exit(0)
}

function numbers(name) {
  const list = flags[name]?.split(',').map(Number)
  if (list?.some((value) => !Number.isInteger(value) || value < 1))
    refuse(`--${name} takes whole numbers from 1.`)
  return list
}

const repeats = numbers('repeats')?.[0] ?? (flags.smoke ? 1 : 3)
const settings = {
  smoke: flags.smoke ?? false,
  repeats,
  peerRepeats: numbers('peer-repeats')?.[0] ?? repeats,
  threads: numbers('threads') ?? [1, 2],
  orders: numbers('orders') ?? [1, 2],
  span: numbers('span')?.[0] ?? (flags.smoke ? 10 : undefined),
  peerSpan: numbers('peer-span')?.[0] ?? (flags.smoke ? 2 : undefined),
  earlier: flags.earlier,
  peer: choosePeer(flags),
}

const everyPart = Object.keys(PARTS)
const unknown = positionals.find((name) => name !== 'all' && !everyPart.includes(name))
if (unknown) refuse(`There is no part "${unknown}".`)
const short = everyPart.filter((name) => !PARTS[name].long)
const chosen = positionals.includes('all') ? everyPart : positionals.length > 0 ? positionals : short

console.log(`# Thalweg's benchmark${settings.smoke ? ': smoke sizes, whose figures mean nothing' : ''}

${cpus()[0]?.model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}, load ${loadavg()[0].toFixed(1)} at the start.
Medians of ${repeats} interleaved runs (${settings.peerRepeats} of the baseline). Times are wall seconds, memory is the peak resident set.
"Whole" is the command, from reading the mesh to writing the results. "Started" leaves out the start of the process:
for Thalweg the time of \`thalweg --version\`, for ANUGA Python's start and its imports. "Solver" is the time loop.`)

for (const name of chosen) {
  console.log(`\n## ${name}\n`)
  try {
    if (PARTS[name].needsData && !existsSync(SHARED))
      console.log('Skipped: the public data is not in ../shared.')
    else await PARTS[name].run(settings)
  } catch (error) {
    console.log(`Failed: ${error.stack}`)
    process.exitCode = 1
  }
}

if (positionals.length === 0) {
  const long = everyPart.filter((name) => PARTS[name].long).join(' ')
  console.log(
    `\nThe long parts, in which one run of ANUGA takes many minutes: npm run bench -- ${long} --repeats 1`,
  )
  console.log('Options: npm run bench -- --help')
}
