// One WebGL context's programs, and GPU resources that are rebuilt only when their inputs change.
import { createProgramInfo, setUniforms, type ProgramInfo } from 'twgl.js'
import type { Point } from '../../../solver/index.ts'
import type { Viewport } from '../camera.ts'

export type Uniforms = Record<string, unknown>

interface Kept {
  inputs: unknown[]
  value: unknown
  used: boolean
  free(): void
}

export class Device {
  readonly gl: WebGL2RenderingContext
  private readonly programs = new Map<string[], ProgramInfo>()
  private readonly kept = new Map<string, Kept>()

  constructor(gl: WebGL2RenderingContext) {
    this.gl = gl
  }

  use(sources: string[], ...uniforms: Uniforms[]): void {
    const program = this.programs.get(sources) ?? createProgramInfo(this.gl, sources)
    this.programs.set(sources, program)
    this.gl.useProgram(program.program)
    for (const values of uniforms) setUniforms(program, values)
  }

  keep<T>(name: string, inputs: unknown[], make: () => T, free?: (value: T) => void): T {
    let entry = this.kept.get(name)
    if (!entry || entry.inputs.some((input, i) => input !== inputs[i])) {
      const value = make()
      entry?.free()
      entry = { inputs, value, used: true, free: () => free?.(value) }
      this.kept.set(name, entry)
    }
    entry.used = true
    return entry.value as T
  }

  /** Frees whatever has not been asked for since the last sweep. */
  sweep(): void {
    for (const [name, entry] of this.kept) {
      if (!entry.used) {
        entry.free()
        this.kept.delete(name)
      }
      entry.used = false
    }
  }

  /** Binds a buffer of floats to a vertex attribute, or of whole numbers as the elements. */
  bind(name: string, inputs: unknown[], target: number, data: () => Float32Array | Uint32Array): number {
    const { gl } = this
    const upload = (): { buffer: WebGLBuffer; length: number } => {
      const values = data()
      const buffer = gl.createBuffer()
      gl.bindBuffer(target, buffer)
      gl.bufferData(target, values, gl.STATIC_DRAW)
      return { buffer, length: values.length }
    }
    const { buffer, length } = this.keep(name, inputs, upload, (old) => gl.deleteBuffer(old.buffer))
    gl.bindBuffer(target, buffer)
    return length
  }

  attribute(location: number, size: number, name: string, inputs: unknown[], data: () => Float32Array): void {
    this.bind(name, inputs, this.gl.ARRAY_BUFFER, data)
    this.gl.enableVertexAttribArray(location)
    this.gl.vertexAttribPointer(location, size, this.gl.FLOAT, false, 0, 0)
  }

  /** Switches off the attributes from `first` on, which then read as 0. */
  dropAttributes(first: number): void {
    for (let location = first; location < 5; location++) this.gl.disableVertexAttribArray(location)
  }

  /** `fill` loads the bound texture. */
  texture(name: string, inputs: unknown[], fill: (gl: WebGL2RenderingContext) => void): WebGLTexture {
    const { gl } = this
    const upload = (): WebGLTexture => {
      const texture = gl.createTexture()
      gl.bindTexture(gl.TEXTURE_2D, texture)
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR)
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE)
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE)
      fill(gl)
      return texture
    }
    return this.keep(name, inputs, upload, (old) => gl.deleteTexture(old))
  }
}

/** The uniforms that place coordinates given relative to `origin`. The subtraction is done here, in doubles. */
export function placement({ centre, metresPerPixel, width, height }: Viewport, origin: Point): Uniforms {
  return {
    origin: [origin[0] - centre[0], origin[1] - centre[1]],
    zoom: [2 / (width * metresPerPixel), 2 / (height * metresPerPixel)],
  }
}
