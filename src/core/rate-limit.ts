import type { Deps } from './deps.ts'
import { AppError } from './error.ts'
import type { Caller } from './model.ts'
import type { RateLimitName } from './ports/edge.ts'

/** The period of every limit in wrangler.toml. */
const PERIOD_SECONDS = 60

const COUNTED: Record<RateLimitName, string> = {
  anonymousUpload: 'uploads',
  memberUpload: 'uploads',
  signIn: 'attempts to sign in',
  report: 'reports',
  zip: 'ZIP downloads',
}

/** Who is asking: a caller if they have shown a credential, and always an address. */
export interface Visitor {
  caller: Caller | null
  address: string
}

export async function spendRateLimit(
  deps: Deps,
  limit: RateLimitName,
  visitor: Visitor,
): Promise<void> {
  if (!deps.settings.RATE_LIMITS || visitor.caller?.user.role === 'admin') return
  if (await deps.limiter.allows(limit, visitor.caller?.user.id ?? networkOf(visitor.address)))
    return
  throw new AppError('rate_limited', `Too many ${COUNTED[limit]}. Wait a minute and try again.`, {
    retryAfterSeconds: PERIOD_SECONDS,
  })
}

/** One IPv6 customer has a whole /64 to choose addresses from. */
function networkOf(address: string): string {
  if (!address.includes(':') || address.includes('.')) return address
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean))
  const zeros = Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0')
  return [...head, ...zeros, ...tail].slice(0, 4).join(':')
}
