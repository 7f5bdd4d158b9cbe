import type { Context, MiddlewareHandler } from 'hono'
import { type Deps, type Services, withSettings } from '../core/deps.ts'
import type { Visitor } from '../core/rate-limit.ts'
import { identify } from './auth.ts'

export interface SiteEnv {
  Bindings: Services
  Variables: {
    deps: Deps
    /** What links begin with: `PUBLIC_URL`, or else the request's own origin. */
    origin: string
    /** Looked up on first use, so that a cached page costs no query. */
    visitor: () => Promise<Visitor>
  }
}

export type SiteContext = Context<SiteEnv>

export const provideContext: MiddlewareHandler<SiteEnv> = async (c, next) => {
  const deps = await withSettings(c.env)
  let visitor: Promise<Visitor> | undefined
  c.set('deps', deps)
  c.set('origin', deps.settings.PUBLIC_URL ?? new URL(c.req.url).origin)
  c.set('visitor', () => {
    visitor ??= identify(deps, c.req.raw).then((caller) => ({ caller, address: clientAddress(c) }))
    return visitor
  })
  await next()
}

export function clientAddress(c: SiteContext): string {
  return c.req.header('CF-Connecting-IP') ?? 'unknown'
}
