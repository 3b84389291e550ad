// A study in the project: the case as it was, and the answers of each run. A variation is also a scenario.
import {
  caseOfRun,
  checkStudyOf,
  nameOfRun,
  overridden,
  overridesOfValues,
  plannedValues,
  studyOutcome,
  type Calibration,
  type Draft,
  type Member,
  type Study,
  type StudyOutcome,
} from '../../solver/index.ts'
import type { Database } from './database.ts'
import { changeScenario } from './extensions.ts'
import { putData, readData, readDataIfAny } from './pieces.ts'
import { RUN_VERSION } from './run-list.ts'
import {
  digestOfJson,
  getScenario,
  listScenarios,
  scenarioId,
  storedDraft,
  withoutPresentation,
} from './scenarios.ts'
import { sound } from './stored-model.ts'
import { listStudies, type StoredStudy } from './study-list.ts'

/** A scenario that a study made, with its `inputs` as it made it. */
export interface Variation {
  scenario: number
  inputs: string
}

export const studyInputs = (draft: Draft, { vary, sample, calibrate }: Study): string =>
  digestOfJson([
    RUN_VERSION,
    withoutPresentation(draft),
    // The order of the paths sets the order of the runs.
    JSON.stringify([vary, sample, calibrate]),
    calibrate ? draft.observations : draft.mixingZones,
  ])

export const studyCase = (db: Database, id: number): Draft =>
  storedDraft(db, () => readData(db, [`study ${id}`, 'case', 0]))

export const variationsOf = (db: Database, id: number): Variation[] =>
  sound(db, `study ${id}`, readDataIfAny<Variation[]>(db, [`study ${id}`, 'variations', 0]) ?? [], (all) =>
    all.every(({ scenario }) => Number.isInteger(scenario)),
  )

export function readMember(db: Database, id: number, index: number): Member | undefined {
  const member = readDataIfAny<Member>(db, [`study ${id}`, 'member', index])
  const isSound = ({ scenario, values, measures, passed = [] }: Member): boolean =>
    typeof scenario === 'string' &&
    Boolean(values) &&
    measures.every(({ label }) => label.length > 0) &&
    passed.every(({ nodes, bits }) => bits.length === Math.ceil(nodes / 8))
  return member && sound(db, `run ${index + 1} of study ${id}`, member, isSound)
}

export const putMember = (db: Database, id: number, index: number, member: Member): void =>
  putData(db, [`study ${id}`, 'member', index], member)

/** Those that were edited since, or that another study has too, are left. */
function dropVariations(db: Database, id: number, kept: Variation[] = []): void {
  const others = listStudies(db).flatMap((other) =>
    other.id === id ? [] : [other.scenario, ...variationsOf(db, other.id).map(({ scenario }) => scenario)],
  )
  for (const { scenario, inputs } of variationsOf(db, id))
    if (!kept.some((each) => each.scenario === scenario) && !others.includes(scenario))
      db.change('DELETE FROM scenarios WHERE id = ? AND inputs = ?', scenario, inputs)
}

/** Follows the base for a variation that still differs from it by the study's values alone. */
function currentVariations(db: Database, { id, scenario, study }: StoredStudy): Variation[] {
  const base = getScenario(db, scenario).draft
  const planned = plannedValues(study)
  return variationsOf(db, id).map((variation, i) => {
    try {
      const draft = overridden(base, overridesOfValues(study, planned[i]))
      return { ...variation, inputs: digestOfJson(withoutPresentation(draft)) }
    } catch {
      return variation
    }
  })
}

export function deleteStudy(db: Database, stored: StoredStudy, kept?: Variation[]): void {
  db.write(() => {
    putData(db, [`study ${stored.id}`, 'variations', 0], currentVariations(db, stored))
    dropVariations(db, stored.id, kept)
    db.change('DELETE FROM studies WHERE id = ?', stored.id)
  })
}

/** Replaces the study of the same name, unless it is the same study: that one goes on with the runs it has. */
export function beginStudy(db: Database, scenario: number, study: Study): number {
  const base = getScenario(db, scenario).draft
  checkStudyOf(base, study)
  const inputs = studyInputs(base, study)
  return db.write(() => {
    const variations = (study.vary ? plannedValues(study) : []).map((values, i): Variation => {
      const draft = caseOfRun(base, study, values, nameOfRun(base, study, values, i))
      const overrides = overridesOfValues(study, values)
      const id = changeScenario(db, scenarioId(db, draft.name) ?? null, draft, { base, overrides })
      return { scenario: id, inputs: getScenario(db, id).inputs }
    })
    const before = listStudies(db).find((each) => each.study.name === study.name)
    const goesOn = before?.inputs === inputs && before.scenario === scenario
    if (before && !goesOn) deleteStudy(db, before, variations)
    const id = db.change(
      'INSERT OR REPLACE INTO studies VALUES (?, ?, ?, ?)',
      ...[goesOn ? before.id : null, scenario, JSON.stringify(study), inputs],
    )
    putData(db, [`study ${id}`, 'case', 0], base)
    putData(db, [`study ${id}`, 'variations', 0], variations)
    return id
  })
}

/** The draft with a calibration's best values. */
export const withFitted = (draft: Draft, study: Study, { fitted }: Calibration): Draft =>
  caseOfRun(draft, study, Object.fromEntries(fitted.map(({ path, value }) => [path, value])), draft.name)

export const calibrationOf = (db: Database, id: number): Calibration | null =>
  readDataIfAny<Calibration>(db, [`study ${id}`, 'calibration', 0]) ?? null

export function readOutcome(db: Database, { id, scenario, study, inputs }: StoredStudy): StudyOutcome {
  const [base, now, fit] = [studyCase(db, id), getScenario(db, scenario).draft, calibrationOf(db, id)]
  const members = db
    .all<{ item: number }>(
      "SELECT item FROM pieces WHERE owner = ? AND series = 'member' AND part = 0 ORDER BY item",
      `study ${id}`,
    )
    .map(({ item }) => readMember(db, id, item)!)
  // To adopt a calibration is no reason to do it again.
  const adopted = fit !== null && studyInputs(withFitted(base, study, fit), study) === studyInputs(now, study)
  const current = adopted || inputs === studyInputs(now, study)
  const scenarios = study.vary ? listScenarios(db) : []
  const isEdited = (variation: Variation): boolean =>
    scenarios.some((each) => each.id === variation.scenario && each.inputs !== variation.inputs)
  sound(
    db,
    `study ${id}`,
    members,
    () => !fit || Boolean(members[fit.bestRun].comparisons && members[0].comparisons),
  )
  return studyOutcome({ ...base, name: now.name }, study, members, fit, {
    adopted,
    outOfDate: !current || variationsOf(db, id).some(isEdited),
  })
}

/** The studies that a scenario is the base or a variation of, and the scenarios that those speak for. */
export function studiesOf(
  db: Database,
  scenario: number,
): { outcomes: StudyOutcome[]; variations: number[] } {
  const found = listStudies(db).map((stored) => ({
    stored,
    variations: variationsOf(db, stored.id).map((each) => each.scenario),
  }))
  const base = found.find(({ variations }) => variations.includes(scenario))?.stored.scenario
  const own = found.filter(({ stored }) => stored.scenario === scenario || stored.scenario === base)
  return {
    outcomes: own.map(({ stored }) => readOutcome(db, stored)).filter(({ runs }) => runs.length > 0),
    variations: [...own.flatMap(({ variations }) => variations), ...(base ? [base] : [])],
  }
}
