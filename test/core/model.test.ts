// For a long run: VITE_MODEL_STEPS=100000 VITE_MODEL_SEEDS=1 npm test -- test/core/model.test.ts

import { describe, expect, it } from 'vitest'
import { createHost } from '../support/test-host.ts'
import { runModel } from './model/run.ts'
import { SABOTAGES } from './model/sabotage.ts'

const STEPS = Number(import.meta.env.VITE_MODEL_STEPS ?? 1200)
const SEEDS = (import.meta.env.VITE_MODEL_SEEDS ?? '1,2').split(',').map(Number)
const STEPS_TO_CATCH_SABOTAGE = 6000
const TIMEOUT_MS_PER_STEP = 100

async function run(options) {
  const { db, bucket } = await createHost()
  return runModel({ db, bucket }, options)
}

describe('uploads, views, edits, deletes and the cron, interleaved and failing', () => {
  const timeout = Math.max(STEPS, STEPS_TO_CATCH_SABOTAGE) * TIMEOUT_MS_PER_STEP

  it.each(SEEDS)('lose nothing and count right, with seed %i', { timeout }, async (seed) => {
    const { faults, ...counts } = await run({ seed, steps: STEPS })
    if (import.meta.env.VITE_MODEL_STEPS) console.log(JSON.stringify({ seed, ...counts, faults }))
    for (const name of ['uploads', 'edits', 'deletes', 'cron runs', 'views 200', 'views 404']) {
      expect(counts[name], name).toBeGreaterThan(5)
    }
    expect(Object.keys(faults)).toEqual(
      expect.arrayContaining(['d1 before', 'd1 after', 'd1 late', 'r2 before', 'r2 after']),
    )
  })

  it('tell the same story for the same seed', async () => {
    expect(await run({ seed: 3, steps: 100 })).toEqual(await run({ seed: 3, steps: 100 }))
  })

  it.each(Object.keys(SABOTAGES))('are caught out without %s', async (name) => {
    const { apply, finding } = SABOTAGES[name]
    await expect(run({ seed: 1, steps: STEPS_TO_CATCH_SABOTAGE, sabotage: apply })).rejects.toThrow(
      finding,
    )
  })
})
