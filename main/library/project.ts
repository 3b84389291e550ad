import { InputError, reportSettings } from '../../solver/index.ts'
import { otherThan } from '../project/guard.ts'
import type { Target } from '../project/shown.ts'
import { fullAnswers } from './answers.ts'
import { runScenarios, summariesOf } from './runs.ts'
import type { Session } from './session.ts'
import type { InScenario, Project as Offered } from './types.ts'

/** Lends a session for the length of one call. */
export type WithSession = <T>(
  signal: AbortSignal | undefined,
  use: (session: Session) => Promise<T>,
) => Promise<T>

export class Project implements Offered {
  readonly path: string
  readonly #withSession: WithSession

  constructor(path: string, withSession: WithSession) {
    this.path = path
    this.#withSession = withSession
  }

  #read<T>(options: InScenario = {}, read: (session: Session, target: Target) => Promise<T>): Promise<T> {
    return this.#withSession(undefined, (session) =>
      session.readingScenario(this.path, options, (target) => read(session, target)),
    )
  }

  readonly scenarios: Offered['scenarios'] = () =>
    this.#withSession(undefined, (session) =>
      session.reading(
        this.path,
        async (project) => (await session.work('catalogue.inspect', project)).scenarios,
      ),
    )

  readonly case: Offered['case'] = (options) =>
    this.#read(options, (session, target) => session.work('library.caseOf', target))

  readonly run: Offered['run'] = (options = {}) =>
    this.#withSession(options.signal, (session) =>
      runScenarios(session, this.path, options, (runs) => summariesOf(runs)),
    )

  readonly summary: Offered['summary'] = (options) =>
    this.#read(options, (session, target) => session.work('library.summary', target))

  readonly gauge: Offered['gauge'] = (name, options) =>
    this.#read(options, (session, target) => session.work('library.gauge', { target, name }))

  readonly map: Offered['map'] = (variable, options) =>
    this.#read(options, (session, target) =>
      session.work('library.map', { target, variable, time: options?.time }),
    )

  readonly answers: Offered['answers'] = (options) =>
    this.#read(options, async (session, target) => (await fullAnswers(session, target)).found)

  readonly export: Offered['export'] = (path, options = {}) =>
    this.#read(options, (session, target) =>
      session.work('output.exportFile', {
        target,
        options: { ...options, path: otherThan(target.project, path) },
      }),
    )

  readonly report: Offered['report'] = async (path, { scenario, units, ...given } = {}) => {
    const { data: settings, error } = reportSettings.safeParse(given)
    if (error) {
      const [issue] = error.issues
      const cause =
        issue.code === 'invalid_value' ? `Choose among ${issue.values.join(', ')}.` : `${issue.message}.`
      throw new InputError({ place: issue.path.length ? `--${String(issue.path[0])}` : undefined, cause })
    }
    const { warnings } = await this.#read({ scenario }, (session, target) =>
      session.work('output.report', { target, path: otherThan(target.project, path), settings, units }),
    )
    return { paths: [path], warnings }
  }
}
