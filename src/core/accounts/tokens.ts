import type { Services } from '../deps.ts'
import { notFound } from '../error.ts'
import type { Caller, Scope, Token } from '../model.ts'
import { hashSecret, newId, newSecret } from '../secrets.ts'

/** Lets secret scanners, and people, tell what a stray string is. */
const TOKEN_PREFIX = 'tt_'

export async function createToken(
  services: Services,
  userId: string,
  { name, scope }: { name: string; scope: Scope },
): Promise<{ token: Token; secret: string }> {
  const token = { id: newId(), userId, name, scope, createdAt: services.now() }
  const secret = TOKEN_PREFIX + newSecret()
  await services.tokens.add(token, hashSecret(secret))
  return { token, secret }
}

export async function revokeToken(services: Services, caller: Caller, id: string): Promise<void> {
  if (!(await services.tokens.remove(caller.user.id, id))) throw notFound('token')
}
