// Each case gets a new workerd, so that it cannot reuse memory that an earlier one left behind.

import { MIB } from '../../src/core/units.ts'
import { type Call, multipartUpload, rawUpload, send, sendAll } from '../client.ts'
import { startDiscardingBucket } from '../discarding-bucket.ts'
import { atMost, type Figure } from '../figures.ts'
import { type Host, type HostOptions, startHost } from '../host.ts'
import { isolateBytes } from '../inspector.ts'
import { freshCopy, photoOf } from '../photos.ts'
import { peakGrowthBytes, workerdPid } from '../process-memory.ts'

const ISOLATE_MEGABYTES = 128
const UPLOADS_AT_ONCE = 10

type Wrapping = (host: Host, file: Uint8Array[]) => Call

const WRAPPINGS: Record<string, Wrapping> = {
  raw: rawUpload,
  multipart: multipartUpload,
  chunked: (host, file) => ({ ...multipartUpload(host, file), isChunked: true }),
}

interface Outcome {
  restingBytes: number
  growthBytes: number
  storedCount: number
}

async function uploadAtOnce(count: number, photo: Buffer, wrap: Wrapping): Promise<Outcome> {
  await using bucket = await startDiscardingBucket()
  const r2Buckets = { BUCKET: { id: 'bench', remoteProxyConnectionString: bucket.url } }
  const options = { r2Buckets } as HostOptions['options']
  await using host = await startHost({ options, inspectorPort: 0 })
  const small = await photoOf(200_000)
  await sendAll([wrap(host, freshCopy(small)), wrap(host, freshCopy(small))], { status: 201 })
  const restingBytes = await isolateBytes(host)

  const calls = Array.from({ length: count }, () => wrap(host, freshCopy(photo)))
  let statuses: number[] = []
  const growthBytes = await peakGrowthBytes(workerdPid(), async () => {
    statuses = (await Promise.all(calls.map(send))).map(({ status }) => status)
  })
  const storedCount = statuses.filter((status) => status === 201).length
  if (storedCount === 0 || statuses.some((status) => status !== 201 && status !== 503)) {
    throw new Error(`The uploads were answered with ${statuses.join(', ')}`)
  }
  if (bucket.bytesReceived() < storedCount * photo.length) throw new Error('Bytes went missing')
  return { restingBytes, growthBytes, storedCount }
}

export async function uploadMemory(): Promise<Figure[]> {
  if (process.platform !== 'linux') return [{ name: 'Memory', measured: 'needs Linux' }]
  const [usual, largest] = [await photoOf(10_000_000), await photoOf(32 * MIB)]
  const figures: Figure[] = []
  for (const [name, wrap] of Object.entries(WRAPPINGS)) {
    for (const [size, photo] of Object.entries({ '10 MB': usual, '32 MiB': largest })) {
      const ratio = (await uploadAtOnce(1, photo, wrap)).growthBytes / photo.length
      figures.push({
        name: `Peak memory over size, ${size} ${name}`,
        measured: ratio.toFixed(2),
        target: atMost(ratio, 1.3),
      })
    }
    const crowd = await uploadAtOnce(UPLOADS_AT_ONCE, largest, wrap)
    const megabytes = (crowd.restingBytes + crowd.growthBytes) / 1e6
    figures.push({
      name: `Ten of 32 MiB at once, ${name}: ${crowd.storedCount} stored, ${Math.round(crowd.restingBytes / 1e6)} MB at rest`,
      measured: `${Math.round(megabytes)} MB`,
      target: atMost(megabytes, ISOLATE_MEGABYTES, ' MB'),
    })
  }
  return figures
}
