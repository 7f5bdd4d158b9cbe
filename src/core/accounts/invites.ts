import type { Deps, Services } from '../deps.ts'
import { AppError, notFound } from '../error.ts'
import type { Invite } from '../model.ts'
import { spendRateLimit, type Visitor } from '../rate-limit.ts'
import { hashSecret, newId, newSecret } from '../secrets.ts'
import { DAY_MS, SECOND_MS } from '../units.ts'
import { openSession, type Session } from './sessions.ts'
import { type NewUser, newUser } from './users.ts'

const DEFAULT_LIFE_MS = 7 * DAY_MS

/** An invite makes one account. */
export async function createInvite(
  deps: Deps,
  terms: Omit<NewUser, 'name'> & { expiresIn?: number | undefined },
): Promise<{ invite: Invite; secret: string }> {
  const { role, quotaBytes, createdAt } = newUser(deps, { ...terms, name: '' })
  const expiresAt = createdAt + (terms.expiresIn ? terms.expiresIn * SECOND_MS : DEFAULT_LIFE_MS)
  const invite = { id: newId(), role, quotaBytes, createdAt, expiresAt }
  const secret = newSecret()
  await deps.invites.add(invite, hashSecret(secret))
  return { invite, secret }
}

export async function revokeInvite(services: Services, id: string): Promise<void> {
  if (!(await services.invites.remove(id))) throw notFound('invite')
}

function spentInvite(): AppError {
  return new AppError(
    'not_found',
    'This invite was used or has expired. Ask the admin for a new one.',
  )
}

export async function findInvite(services: Services, secret: string): Promise<Invite> {
  const invite = await services.invites.find(hashSecret(secret), services.now())
  if (!invite) throw spentInvite()
  return invite
}

export async function acceptInvite(
  deps: Deps,
  visitor: Visitor,
  secret: string,
  name: string,
): Promise<Session> {
  await spendRateLimit(deps, 'signIn', visitor)
  const { id, role, quotaBytes } = await findInvite(deps, secret)
  const user = newUser(deps, { name, role, quotaBytes })
  if (!(await deps.invites.redeem(id, user))) throw spentInvite()
  return openSession(deps, user, null)
}
