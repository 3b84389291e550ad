// The solver's view of the project while it runs.
import { pack } from '../../preload/packing.ts'
import type { FlowFrame, FlowResult, FlowStore, RunStore, Snapshot } from '../../solver/index.ts'
import type { Database } from './database.ts'
import { readField, splitField } from './fields.ts'
import { deleteItem, hasItem, putData, putParts, readBytes, readDataIfAny, splitBytes } from './pieces.ts'
import type { Address, Owner } from './pieces.ts'
import type { Run } from './run-list.ts'

/** Small windows wait for the next frame or checkpoint, or until they add up to this, and share one transaction. */
const BATCH_BYTES = 4 * 1024 ** 2

const FLOW_FIELDS = ['depth', 'u', 'v'] as const

export function readFlowFrame(
  db: Database,
  flow: number,
  frame: number,
  nodes: number,
  only?: Uint32Array,
): FlowFrame {
  const [depth, u, v] = FLOW_FIELDS.map((name) => readField(db, [`flow ${flow}`, name, frame], nodes, only))
  // A flow has levels in all its frames or in none.
  const level: Address = [`flow ${flow}`, 'level', frame]
  return { depth, u, v, ...(hasItem(db, level) && { level: readField(db, level, nodes, only) }) }
}

class Batch {
  readonly #db: Database
  #items: [Address, Uint8Array[]][] = []
  #bytes = 0

  constructor(db: Database) {
    this.#db = db
  }

  add(address: Address, parts: Uint8Array[]): void {
    this.#items.push([address, parts])
    for (const part of parts) this.#bytes += part.length
  }

  wouldFill(bytes: number): boolean {
    return this.#bytes + bytes >= BATCH_BYTES
  }

  /** Whatever `also` writes lasts only if the batch does. */
  flush(also?: () => void): void {
    if (this.#items.length === 0 && !also) return
    this.#db.write(() => {
      for (const [address, parts] of this.#items) putParts(this.#db, address, parts)
      also?.()
    })
    this.#items = []
    this.#bytes = 0
  }
}

export function flowStore(db: Database, flow: number, nodes: number, batch = new Batch(db)): FlowStore {
  const owner: Owner = `flow ${flow}`
  let result = readDataIfAny<FlowResult>(db, [owner, 'result', 0])
  return {
    result: () => result,
    finish(finished) {
      batch.flush(() => {
        putData(db, [owner, 'result', 0], finished)
        deleteItem(db, [owner, 'checkpoint', 0])
        db.change('UPDATE flows SET finished = 1 WHERE id = ?', flow)
      })
      result = finished
    },
    window(index) {
      batch.flush()
      return readBytes(db, [owner, 'window', index])
    },
    putWindow(index, bytes) {
      const full = batch.wouldFill(bytes.length)
      batch.add([owner, 'window', index], splitBytes(full ? bytes : new Uint8Array(bytes)))
      if (full) batch.flush()
    },
    frame(index) {
      batch.flush()
      return readFlowFrame(db, flow, index, nodes)
    },
    putFrame(index, frame) {
      for (const name of FLOW_FIELDS) batch.add([owner, name, index], splitField(frame[name]))
      if (frame.level) batch.add([owner, 'level', index], splitField(frame.level))
      if (batch.wouldFill(0)) batch.flush()
    },
    checkpoint: () => readDataIfAny<Snapshot>(db, [owner, 'checkpoint', 0]),
    putCheckpoint: (snapshot) => batch.flush(() => putData(db, [owner, 'checkpoint', 0], snapshot)),
  }
}

/** A frame is in the project, with all that came before it, when `putFrame` returns. */
export function runStore(db: Database, run: Run, nodes: number, onFrames: (count: number) => void): RunStore {
  const owner: Owner = `run ${run.id}`
  const batch = new Batch(db)
  return {
    flow: flowStore(db, run.flow, nodes, batch),
    putFrame(index, { concentration, fine, particles }) {
      concentration.forEach((values, s) =>
        batch.add([owner, `concentration ${s}`, index], splitField(values)),
      )
      fine?.forEach((values, s) => batch.add([owner, `fine ${s}`, index], splitField(values)))
      if (particles) batch.add([owner, 'particles', index], splitBytes(pack(particles)))
      batch.flush(() => db.change('UPDATE runs SET frames = max(frames, ?) WHERE id = ?', index + 1, run.id))
      onFrames(Math.max(run.frames, index + 1))
    },
    checkpoint: () => readDataIfAny<Snapshot>(db, [owner, 'checkpoint', 0]),
    putCheckpoint: (snapshot) => batch.flush(() => putData(db, [owner, 'checkpoint', 0], snapshot)),
  }
}
