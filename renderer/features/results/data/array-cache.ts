/** Keeps the arrays that were used last, up to a size in bytes. Requests for one that is on its way share it. */
export class ArrayCache {
  private readonly entries = new Map<string, { values: Promise<Float32Array>; bytes: number }>()
  private readonly limit: number
  private bytes = 0

  constructor(limit: number) {
    this.limit = limit
  }

  get(key: string, length: number, load: () => Promise<Float32Array>): Promise<Float32Array> {
    let entry = this.entries.get(key)
    if (entry) this.drop(key)
    else {
      entry = { values: load(), bytes: length * Float32Array.BYTES_PER_ELEMENT }
      entry.values.catch(() => this.drop(key))
    }
    this.entries.set(key, entry)
    this.bytes += entry.bytes
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= this.limit || oldest === key) break
      this.drop(oldest)
    }
    return entry.values
  }

  private drop(key: string): void {
    this.bytes -= this.entries.get(key)?.bytes ?? 0
    this.entries.delete(key)
  }
}
