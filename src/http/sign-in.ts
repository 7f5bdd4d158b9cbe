import { type Session, signOut } from '../core/accounts/sessions.ts'
import type { Visitor } from '../core/rate-limit.ts'
import { requireSameOrigin, sessionCookie, sessionSecret } from './auth.ts'
import { clientAddress, type SiteContext } from './context.ts'

/** Whoever signs in is limited by their address, whatever session they may have already. */
export function stranger(c: SiteContext): Visitor {
  return { caller: null, address: clientAddress(c) }
}

/** Opens a session in one of the ways there are, and sets its cookie. */
export async function signIn(
  c: SiteContext,
  open: (visitor: Visitor) => Promise<Session>,
): Promise<Session> {
  const { deps } = c.var
  // Another site could otherwise sign its visitor in to an account that it reads.
  if (c.req.header('Origin') ?? c.req.header('Sec-Fetch-Site')) requireSameOrigin(deps, c.req.raw)
  const session = await open(stranger(c))
  c.header('Set-Cookie', sessionCookie(c.req.raw, session, deps.now()))
  return session
}

export async function endSession(c: SiteContext): Promise<void> {
  const { deps } = c.var
  const secret = sessionSecret(c.req.raw)
  if (!secret) return
  requireSameOrigin(deps, c.req.raw)
  await signOut(deps, secret)
  c.header('Set-Cookie', sessionCookie(c.req.raw, null, deps.now()))
}
