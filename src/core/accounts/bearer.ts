import type { Deps } from '../deps.ts'
import { AppError } from '../error.ts'
import { type Caller, OWNER_ID, type User } from '../model.ts'
import { hashSecret, matchesHash } from '../secrets.ts'

export function isAdminToken(deps: Deps, secret: string): boolean {
  const { ADMIN_TOKEN } = deps.settings
  return ADMIN_TOKEN !== undefined && matchesHash(secret, hashSecret(ADMIN_TOKEN))
}

/** The owner, without a query: use `users.find` for the name and the counters. */
export const OWNER: User = {
  id: OWNER_ID,
  name: 'Owner',
  role: 'admin',
  state: 'active',
  quotaBytes: null,
  usedBytes: 0,
  imageCount: 0,
  createdAt: 0,
}

/** Whom a bearer token stands for: the admin token, a stored token or the provider's JWT. */
export async function callerForToken(
  deps: Deps,
  secret: string,
): Promise<Caller & { tokenId?: string }> {
  if (isAdminToken(deps, secret)) return { user: OWNER, scope: 'full' }
  const isJwt = deps.settings.JWT_ISSUER !== undefined && secret.split('.').length === 3
  const caller = isJwt
    ? await (await import('./jwt.ts')).callerForJwt(deps, secret)
    : await deps.tokens.findCaller(hashSecret(secret))
  if (!caller) {
    throw new AppError(
      'unauthorized',
      'The token is wrong or was revoked. Check it, or make a new one.',
    )
  }
  requireActive(caller.user)
  return caller
}

export function requireActive(user: User): void {
  if (user.state === 'suspended') {
    throw new AppError('forbidden', "This account is suspended. Contact the host's owner.")
  }
}
