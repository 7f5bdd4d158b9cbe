import type { Deps, Services } from '../deps.ts'
import { AppError, invalidField, notFound } from '../error.ts'
import { type Caller, isBuiltIn, type Role, type User } from '../model.ts'
import { logEntry } from '../moderation.ts'
import type { UserChanges } from '../ports/accounts.ts'
import { purgeNow } from '../purge.ts'
import { newId } from '../secrets.ts'
import { createToken } from './tokens.ts'

export const MAX_USER_NAME_LENGTH = 80
/** What one request or one cron run removes of a deleted user's things. */
export const ERASED_PER_STEP = 200

export interface NewUser {
  name: string
  role?: Role | undefined
  /** Null is no limit. Left out, it is `DEFAULT_QUOTA_BYTES`. */
  quotaBytes?: number | null | undefined
}

export function newUser(deps: Deps, fields: NewUser): User {
  const { name, role = 'user', quotaBytes = deps.settings.DEFAULT_QUOTA_BYTES ?? null } = fields
  return {
    id: newId(),
    name,
    role,
    state: 'active',
    quotaBytes,
    usedBytes: 0,
    imageCount: 0,
    createdAt: deps.now(),
  }
}

/** Makes a user, with a first token so that they can get in. */
export async function createUser(
  deps: Deps,
  fields: NewUser,
): Promise<{ user: User; token: string }> {
  const user = newUser(deps, fields)
  // The token goes first: it is of no use without its user, while a user without it is stranded.
  const { secret } = await createToken(deps, user.id, { name: 'First token', scope: 'full' })
  await deps.users.add(user)
  return { user, token: secret }
}

export async function findUser(services: Services, id: string): Promise<User> {
  const user = await services.users.find(id)
  if (!user) throw notFound('user')
  return user
}

export async function editUser(
  services: Services,
  id: string,
  changes: UserChanges,
): Promise<User> {
  if (changes.role && isBuiltIn(id) && changes.role !== (await findUser(services, id)).role) {
    throw invalidField('role', 'cannot be changed for a built-in account')
  }
  const user = await services.users.update(id, changes)
  if (!user) throw notFound('user')
  return user
}

/** Their links and credentials stop at once. What does not fit one step is left to the cron. */
export async function deleteUser(services: Services, caller: Caller, id: string): Promise<void> {
  if (isBuiltIn(id)) throw new AppError('forbidden', 'The built-in accounts cannot be deleted.')
  await findUser(services, id)
  await services.moderation.apply([logEntry(services, caller, 'delete_user', id)])
  services.log('delete', { user: id, reason: 'user' })
  await purgeNow(services)
  await eraseStep(services, id)
}

export async function eraseNextDeletedUser(services: Services): Promise<void> {
  const id = await services.users.nextDeleted()
  if (id) await eraseStep(services, id)
}

async function eraseStep(services: Services, id: string): Promise<void> {
  const images = await services.images.removeOwnedBy(id, ERASED_PER_STEP)
  if (images.length === ERASED_PER_STEP) return
  const albums = await services.albums.removeOwnedBy(id, ERASED_PER_STEP)
  if (albums < ERASED_PER_STEP) await services.users.erase(id)
}
