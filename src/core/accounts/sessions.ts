import type { Deps, Services } from '../deps.ts'
import { AppError, notFound } from '../error.ts'
import { ANONYMOUS_ID, type Caller, OWNER_ID, type User } from '../model.ts'
import { logEntry } from '../moderation.ts'
import { spendRateLimit, type Visitor } from '../rate-limit.ts'
import { hashSecret, matchesHash, newSecret } from '../secrets.ts'
import { DAY_MS } from '../units.ts'
import { authorize } from './access.ts'
import { callerForToken, isAdminToken, OWNER, requireActive } from './bearer.ts'
import { findTicket, type IssuedTicket, issueTicket, takeTicket } from './tickets.ts'

const SESSION_LIFE_MS = 30 * DAY_MS
const SIGN_IN_LINK_LIFE_MS = DAY_MS
/** Marks a session that must end when `ADMIN_TOKEN` changes. */
const BY_ADMIN_TOKEN = 'admin:'

export interface Session extends IssuedTicket {
  user: User
}

export async function openSession(
  services: Services,
  user: User,
  openedBy: string | null,
  secret = newSecret(),
): Promise<Session> {
  requireActive(user)
  const ticket = await issueTicket(services, 'session', user.id, SESSION_LIFE_MS, {
    secret,
    openedBy,
  })
  return { ...ticket, user }
}

function openOwnerSession(deps: Deps, owner: User): Promise<Session> {
  const secret = newSecret()
  return openSession(
    deps,
    owner,
    BY_ADMIN_TOKEN + hashSecret(secret + deps.settings.ADMIN_TOKEN),
    secret,
  )
}

/** A session that has ended, or whose user is suspended, is as good as none. */
export async function callerForSession(deps: Deps, secret: string): Promise<Caller | null> {
  const ticket = await findTicket(deps, 'session', secret)
  if (!ticket) return null
  if (ticket.openedBy?.startsWith(BY_ADMIN_TOKEN)) {
    const seal = ticket.openedBy.slice(BY_ADMIN_TOKEN.length)
    if (!matchesHash(secret + deps.settings.ADMIN_TOKEN, seal)) return null
  }
  const user = await deps.users.find(ticket.subject)
  return user?.state === 'active' ? { user, scope: 'full' } : null
}

export async function signOut(services: Services, secret: string): Promise<void> {
  await takeTicket(services, 'session', secret)
}

export async function signInWithToken(
  deps: Deps,
  visitor: Visitor,
  token: string,
): Promise<Session> {
  if (isAdminToken(deps, token)) return openOwnerSession(deps, OWNER)
  await spendRateLimit(deps, 'signIn', visitor)
  const caller = await callerForToken(deps, token)
  return openSession(deps, authorize(caller, 'user').user, caller.tokenId ?? null)
}

/** It lets an admin in as someone else, so it is recorded, and only the owner has one for the owner. */
export async function createSignInLink(
  services: Services,
  caller: Caller,
  userId: string,
): Promise<IssuedTicket> {
  if (userId === ANONYMOUS_ID || !(await services.users.find(userId))) throw notFound('user')
  if (userId !== caller.user.id) {
    if (userId === OWNER_ID)
      throw new AppError('forbidden', 'Only the owner can make a link for the owner.')
    await services.moderation.apply([logEntry(services, caller, 'sign_in_link', userId)])
  }
  return issueTicket(services, 'sign_in', userId, SIGN_IN_LINK_LIFE_MS)
}

/** Whom a link would sign in. It stays unused, since chat previews open links. */
export async function peekSignInLink(services: Services, secret: string): Promise<User> {
  return linkUser(services, await findTicket(services, 'sign_in', secret))
}

export async function signInWithLink(
  deps: Deps,
  visitor: Visitor,
  secret: string,
): Promise<Session> {
  await spendRateLimit(deps, 'signIn', visitor)
  const user = await linkUser(deps, await takeTicket(deps, 'sign_in', secret))
  return user.id === OWNER_ID ? openOwnerSession(deps, user) : openSession(deps, user, null)
}

async function linkUser(services: Services, ticket: { subject: string } | null): Promise<User> {
  const user = ticket && (await services.users.find(ticket.subject))
  if (user) return user
  throw new AppError(
    'not_found',
    'This sign-in link was used or has expired. Sign in another way, or ask the admin for a new one.',
  )
}
