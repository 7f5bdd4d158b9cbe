import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { SAMPLES } from '../fixtures/samples.ts'
import { checkInvariants, MUTATIONS, mutate, seedFiles } from './invariants.ts'

it.each(Object.entries(SAMPLES))(
  'a %s cut at any length gets a result or a typed error',
  async (_, make) => {
    const file = await make()
    const step = Math.ceil(file.length / 500)
    for (let length = 0; length < file.length; length += step)
      checkInvariants(file.subarray(0, length))
    expect(checkInvariants(file)).toBe('accepted')
  },
)

it('a mutated file gets a sound result or a typed error', async () => {
  const files = await seedFiles()
  const place = fc.noBias(fc.nat())
  const mutation = fc.record({ kind: fc.constantFrom(...MUTATIONS), at: place, value: fc.nat(255) })
  const outcomes = { accepted: 0, refused: 0 }
  fc.assert(
    fc.property(
      fc.constantFrom(...files),
      fc.array(mutation, { minLength: 1, maxLength: 3 }),
      (file, mutations) => {
        outcomes[checkInvariants(mutations.reduce(mutate, file))]++
      },
    ),
    { seed: 1839, numRuns: 5000 },
  )
  // Mutations that were all refused at the door would prove nothing about cleaning.
  expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(1000)
})
