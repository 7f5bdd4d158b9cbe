import type { Deps } from '../deps.ts'
import type { Insertion, RowKind } from '../ports/transfer.ts'
import { judgeImages } from './import-images.ts'
import type { Kind, Verdict } from './kinds.ts'
import { type Records, readRecord } from './records.ts'

/** A verdict for each, in order. One bad record does not hold up the rest. */
export async function importRecords(deps: Deps, kind: Kind, given: unknown[]): Promise<Verdict[]> {
  const read = given.map((record) => readRecord(kind, record))
  const valid = read.filter((record) => typeof record !== 'string')
  const verdicts = await (kind === 'images'
    ? judgeImages(deps, valid as Records['images'][])
    : insertRows(deps, kind, valid as Records[RowKind][]))
  return read.map((record) =>
    typeof record === 'string'
      ? { outcome: 'refused', note: record }
      : (verdicts.shift() as Verdict),
  )
}

async function insertRows(
  deps: Deps,
  kind: RowKind,
  records: Records[RowKind][],
): Promise<Verdict[]> {
  if (records.length === 0) return []
  const insertions = await deps.transfer.insert(kind, records)
  const added = insertions.filter((insertion) => insertion === 'added').length
  if (added > 0) deps.log('import', { kind, added })
  return insertions.map((insertion) => verdictFor(kind, insertion))
}

function verdictFor(kind: RowKind, insertion: Insertion): Verdict {
  if (insertion === 'added' || insertion === 'present') return { outcome: insertion }
  if (insertion === 'taken') {
    const note = 'This host has a different one with the same id, or is still deleting this one.'
    return { outcome: 'refused', note }
  }
  // Its image has expired, or was refused and reported under its own name.
  if (kind === 'members') return { outcome: 'skipped' }
  return { outcome: 'refused', note: 'Its user is not on this host.' }
}
