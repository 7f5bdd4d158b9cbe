import { buildWorker } from '../build.ts'
import { rawUpload, sendAll } from '../client.ts'
import { type Figure, median, WARM_UP_ROUNDS } from '../figures.ts'
import { startHost } from '../host.ts'
import { freshCopy, photoOf } from '../photos.ts'
import { CONNECTIONS, PHOTO_BYTES } from './throughput.ts'

const ROUNDS = 15
const REQUESTS_PER_ROUND = 60

/** Each does all that the one before it does. */
const STEPS = {
  put: 'Streaming the body to R2, as the baseline does',
  hash: 'and holding it, hashing it and having R2 verify the hash',
  check: 'and routing, checking, cleaning, logging and replying',
  index: 'and adding it to D1: the whole upload',
}

export async function uploadSteps(): Promise<Figure[]> {
  const photo = await photoOf(PHOTO_BYTES)
  await using host = await startHost(await buildWorker('bench/workers/upload-steps.ts'))
  const steps = Object.entries(STEPS).map(([step, name]) => ({ step, name, times: [] as number[] }))
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    for (const { step, times } of steps) {
      const calls = Array.from({ length: REQUESTS_PER_ROUND }, () => {
        const call = rawUpload(host, freshCopy(photo))
        return { ...call, headers: { ...call.headers, 'X-Step': step } }
      })
      const { ms } = await sendAll(calls, { connections: CONNECTIONS, status: 201 })
      if (round >= WARM_UP_ROUNDS) times.push(ms / REQUESTS_PER_ROUND)
    }
  }
  return steps.map(({ name, times }) => ({ name, measured: `${median(times).toFixed(1)} ms` }))
}
