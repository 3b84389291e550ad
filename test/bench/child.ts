// node child.ts plain|mesh CASE.json: measures the plain TypeScript solver or the mesher, in a process of its own.
import { readFileSync } from 'node:fs'
import { PlainFlow } from '../../solver/flow/reference-solver.ts'
import { meshQuality } from '../../solver/mesh/quality.ts'
import { modelOf } from './cases.ts'

const [task, path] = process.argv.slice(2)
const began = performance.now()
const since = (time) => (performance.now() - time) / 1000
const model = await modelOf(JSON.parse(readFileSync(path, 'utf8')))

function plain() {
  const flow = new PlainFlow(model)
  const looping = performance.now()
  let steps = 0
  for (let left = model.duration; left > 0; steps++) {
    const span = Math.min(left, flow.longestStep())
    flow.step(span)
    left -= span
  }
  return { started: since(began), solver: since(looping), steps, cellUpdates: steps * flow.cells.count }
}

const mesh = () => ({
  seconds: since(began),
  triangles: model.mesh.triangles.length / 3,
  minAngle: meshQuality(model.mesh).minAngle,
})

console.log(JSON.stringify({ plain, mesh }[task]()))
