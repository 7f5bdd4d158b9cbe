import { cleanMetadata } from '../../formats/clean.ts'
import { FormatError } from '../../formats/error.ts'
import { inspect } from '../../formats/inspect.ts'
import { renditionKey } from '../blobs/keys.ts'
import type { Services } from '../deps.ts'
import { describeCause } from '../error.ts'
import type { FileFacts } from '../model.ts'
import type { Transformation, Transformer } from '../ports/edge.ts'
import type { RenditionId } from '../ports/ledgers.ts'
import type { Servable } from '../ports/library.ts'
import { sha256Hex } from '../secrets.ts'
import { DAY_MS, MINUTE_MS } from '../units.ts'
import { Reservation } from '../upload/memory.ts'
import { planTransformation, type RenditionSpec } from './spec.ts'

/** How long its maker has before another may take over. */
const MAKING_MS = 2 * MINUTE_MS
// Failures are remembered, or each view of a hopeless link would use up the month's cap.
const RETRY_AFTER_FAULT_MS = 30 * MINUTE_MS
const RETRY_AFTER_REFUSAL_MS = 30 * DAY_MS
/** How long to wait for another request that is making it, poll by poll. */
const WAITS_MS = [0, 100, 200, 400, 800, 1500, 2000]

/** What the request has already read, which saves asking to make what cannot be made now. */
type Known = Pick<Servable, 'rendition' | 'transformationsThisMonth'>

/** Makes a rendition, once for all who ask. Gives its size in bytes, or null if there is none. */
export async function ensureRendition(
  services: Services,
  file: FileFacts,
  spec: RenditionSpec,
  known: Known = { rendition: null, transformationsThisMonth: 0 },
): Promise<number | null> {
  const plan = planTransformation(file, spec)
  const { transformer } = services
  if (!plan || !transformer) return null
  const now = services.now()
  if (known.rendition?.state === 'failed' && known.rendition.retryAt > now) return null

  const id = { sha256: file.sha256, name: spec.name }
  const memory = new Reservation(services)
  try {
    const cap = (await services.loadSettings()).MAX_TRANSFORMATIONS_PER_MONTH
    if (known.transformationsThisMonth >= cap && known.rendition?.state !== 'making') return null
    await memory.growTo(plan.maxBytes)
    const isOurs = await services.renditions.reserve(id, { now, until: now + MAKING_MS, cap })
    if (isOurs) return await make(services, transformer, id, plan)
    memory.release()
    return await waitForMaker(services, id)
  } catch (error) {
    services.log('error', { during: 'rendition', name: spec.name, cause: describeCause(error) })
    return null
  } finally {
    memory.release()
  }
}

async function make(
  services: Services,
  transformer: Transformer,
  id: RenditionId,
  plan: Transformation,
): Promise<number | null> {
  const key = renditionKey(id.sha256, id.name)
  let bytes: Uint8Array | null
  try {
    const source = await services.store.get(id.sha256)
    if (!source) throw new Error('The original is not in the store')
    const output = await transformer.transform(source, plan)
    bytes = output && vetted(output, plan)
    if (bytes)
      await services.store.put(key, bytes, { sha256: sha256Hex([bytes]), format: plan.format })
  } catch (error) {
    await markFailed(services, id, RETRY_AFTER_FAULT_MS)
    throw error
  }
  if (!bytes) {
    await markFailed(services, id, RETRY_AFTER_REFUSAL_MS)
    return null
  }
  if (await services.renditions.markMade(id, bytes.length)) return bytes.length
  await services.store.delete([key])
  return null
}

function markFailed(services: Services, id: RenditionId, waitMs: number): Promise<void> {
  return services.renditions.markFailed(id, {
    now: services.now(),
    waitMs,
    maxWaitMs: RETRY_AFTER_REFUSAL_MS,
  })
}

/** Images may fall back to another format, stop an animation or keep metadata, without a word. */
function vetted(output: Uint8Array, plan: Transformation): Uint8Array | null {
  try {
    const { animated, width, height } = inspect(output, [plan.format])
    const isTooLarge = plan.box && Math.max(width ?? 0, height ?? 0) > plan.box.side
    if (animated !== plan.animated || isTooLarge) return null
    return cleanMetadata(output, plan.format, 'no-location').bytes
  } catch (error) {
    if (error instanceof FormatError) return null
    throw error
  }
}

async function waitForMaker(services: Services, id: RenditionId): Promise<number | null> {
  for (const waitMs of WAITS_MS) {
    await services.sleep(waitMs)
    const record = await services.renditions.find(id)
    if (record?.state !== 'making') return record?.state === 'made' ? record.bytes : null
  }
  return null
}
