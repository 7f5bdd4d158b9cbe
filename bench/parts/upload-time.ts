// What an upload's time depends on: checking it, its wrapping and its size.

import { buildWorker } from '../build.ts'
import { type Call, multipartUpload, rawUpload, sendAll } from '../client.ts'
import { atMost, compare, comparisonOf, type Figure, WARM_UP_ROUNDS } from '../figures.ts'
import { startHost } from '../host.ts'
import { freshCopy, photoOf } from '../photos.ts'

const MEGABYTE = 1_000_000
const ROUNDS = 21

function timeOf(count: number, call: () => Call): () => Promise<number> {
  return async () =>
    (await sendAll(Array.from({ length: count }, call), { status: 201 })).ms / count
}

export async function validationTime(): Promise<Figure[]> {
  const photo = await photoOf(10 * MEGABYTE)
  await using host = await startHost(await buildWorker('bench/workers/examine.ts'))
  const calls = Array(WARM_UP_ROUNDS + ROUNDS).fill(rawUpload(host, [photo]))
  const { replies } = await sendAll(calls, { status: 200 })
  const { ratio, text, firstMs, secondMs } = comparisonOf(
    replies.slice(WARM_UP_ROUNDS).map(({ json }) => {
      const { examineMs, hashMs } = JSON.parse(json)
      return [examineMs, hashMs]
    }),
  )
  const name = `Checking and cleaning 10 MB: ${firstMs} ms, to SHA-256's ${secondMs}`
  return [{ name, measured: text, target: { text: 'under 1', isMet: ratio < 1 } }]
}

export async function multipartTime(): Promise<Figure[]> {
  await using host = await startHost()
  const figures: Figure[] = []
  for (const [bytes, count] of [
    [0.2 * MEGABYTE, 30],
    [10 * MEGABYTE, 2],
  ] as const) {
    const photo = await photoOf(bytes)
    const { ratio, text, firstMs, secondMs } = await compare(
      ROUNDS,
      timeOf(count, () => multipartUpload(host, freshCopy(photo))),
      timeOf(count, () => rawUpload(host, freshCopy(photo))),
    )
    const name = `Multipart, ${bytes / MEGABYTE} MB: ${firstMs.toFixed(1)} ms, to the raw body's ${secondMs.toFixed(1)}`
    figures.push({ name, measured: text, target: atMost(ratio, 1.2) })
  }
  return figures
}

export async function timeBySize(): Promise<Figure[]> {
  await using host = await startHost()
  const [large, small] = [await photoOf(30 * MEGABYTE), await photoOf(3 * MEGABYTE)]
  const { ratio, text, firstMs, secondMs } = await compare(
    ROUNDS,
    timeOf(1, () => multipartUpload(host, freshCopy(large))),
    timeOf(3, () => multipartUpload(host, freshCopy(small))),
  )
  const name = `Uploading 30 MB: ${Math.round(firstMs)} ms, to 3 MB's ${Math.round(secondMs)}`
  return [{ name, measured: text, target: { text: 'about 10: at most 12', isMet: ratio <= 12 } }]
}
