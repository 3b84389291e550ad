import { join } from 'node:path'
import { count, figure, interleaved, lastJson, megabytes, printTable, timedNode } from '../measure.ts'
import { caseFile } from '../thalweg.ts'

/** A winding reach, 4 km by 300 m, with an island, a breakline along its middle and a finer zone. */
function windingReach(size) {
  const line = (offset, from, to) =>
    Array.from({ length: 201 }, (_, i) => from + ((to - from) * i) / 200).map((x) => [
      x,
      300 * Math.sin(x / 400) + offset,
    ])
  return {
    name: 'Winding reach',
    duration: 1,
    mesh: {
      outline: [...line(-150, 0, 4000), ...line(150, 4000, 0)],
      holes: [{ centre: [628, 300], radius: 60 }],
      breaklines: [line(0, 1000, 3800)],
      size,
      refine: [{ in: { centre: [1885, -300], radius: 120 }, size: size / 2 }],
    },
  }
}

export async function mesher({ smoke, repeats }) {
  const path = caseFile(windingReach(smoke ? 30 : 3.9))
  function run() {
    const { stdout, memory } = timedNode(join(import.meta.dirname, '..', 'child.ts'), ['mesh', path])
    return { memory, ...lastJson(stdout) }
  }
  const [{ triangles, seconds, minAngle, memory }] = await interleaved([{ run }], repeats)
  console.log('From the outline to a checked model, in a new process each time:\n')
  printTable(
    ['Triangles', 'Seconds (goal: 5 for 200,000)', 'Least angle (goal: 25°)', 'Memory (MB)'],
    [[count(triangles), figure(seconds), `${figure(minAngle)}°`, megabytes(memory)]],
  )
}
