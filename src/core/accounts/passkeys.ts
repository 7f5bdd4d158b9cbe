import {
  type AuthenticationResponseJSON,
  generateAuthenticationOptions,
  generateRegistrationOptions,
  type PublicKeyCredentialCreationOptionsJSON,
  type PublicKeyCredentialRequestOptionsJSON,
  type RegistrationResponseJSON,
  verifyAuthenticationResponse,
  verifyRegistrationResponse,
} from '@simplewebauthn/server'
import type { Deps } from '../deps.ts'
import { AppError, invalidField } from '../error.ts'
import { ANONYMOUS_ID, type Caller, type Passkey } from '../model.ts'
import { spendRateLimit, type Visitor } from '../rate-limit.ts'
import { MINUTE_MS } from '../units.ts'
import { openSession, type Session } from './sessions.ts'
import { issueTicket, takeTicket } from './tickets.ts'
import { findUser } from './users.ts'

// Import this module lazily: its library is the largest part of the bundle.

const MAX_PASSKEYS = 20
const CHALLENGE_LIFE_MS = 5 * MINUTE_MS

function expectations(deps: Deps, origin: string, subject: string) {
  return {
    expectedOrigin: origin,
    expectedRPID: new URL(origin).hostname,
    expectedChallenge: async (challenge: string): Promise<boolean> =>
      (await takeTicket(deps, 'challenge', challenge))?.subject === subject,
    // Asked for, but a security key without a PIN is still better than a pasted token.
    requireUserVerification: false,
  }
}

export async function beginRegistration(
  deps: Deps,
  caller: Caller,
  origin: string,
): Promise<PublicKeyCredentialCreationOptionsJSON> {
  const user = await findUser(deps, caller.user.id)
  const existing = await deps.passkeys.list(user.id)
  if (existing.length >= MAX_PASSKEYS) {
    throw new AppError(
      'invalid_request',
      `An account can have ${MAX_PASSKEYS} passkeys. Remove one first.`,
    )
  }
  const options = await generateRegistrationOptions({
    rpName: deps.settings.SITE_NAME,
    rpID: new URL(origin).hostname,
    userName: user.name,
    userID: Uint8Array.from(Buffer.from(user.id)),
    excludeCredentials: existing.map(({ id }) => ({ id })),
    // Discoverable, so that signing in needs no user name.
    authenticatorSelection: { residentKey: 'required', userVerification: 'preferred' },
  })
  await issueTicket(deps, 'challenge', user.id, CHALLENGE_LIFE_MS, { secret: options.challenge })
  return options
}

export async function finishRegistration(
  deps: Deps,
  { user }: Caller,
  origin: string,
  { name, credential }: { name: string; credential: object },
): Promise<Passkey> {
  const result = await verifyRegistrationResponse({
    response: credential as RegistrationResponseJSON,
    ...expectations(deps, origin, user.id),
  }).catch(unverified)
  if (!result?.verified)
    throw invalidField('credential', 'could not be verified: add the passkey again')

  const { id, publicKey, counter } = result.registrationInfo.credential
  const passkey = {
    id,
    userId: user.id,
    name,
    publicKey: Buffer.from(publicKey).toString('base64url'),
    counter,
    createdAt: deps.now(),
  }
  if (!(await deps.passkeys.add(passkey))) throw invalidField('credential', 'is already registered')
  return passkey
}

export async function beginSignIn(
  deps: Deps,
  visitor: Visitor,
  origin: string,
): Promise<PublicKeyCredentialRequestOptionsJSON> {
  await spendRateLimit(deps, 'signIn', visitor)
  const options = await generateAuthenticationOptions({ rpID: new URL(origin).hostname })
  await issueTicket(deps, 'challenge', ANONYMOUS_ID, CHALLENGE_LIFE_MS, {
    secret: options.challenge,
  })
  return options
}

export async function finishSignIn(
  deps: Deps,
  visitor: Visitor,
  origin: string,
  credential: { id: string },
): Promise<Session> {
  await spendRateLimit(deps, 'signIn', visitor)
  const passkey = await deps.passkeys.find(credential.id)
  const user = passkey && (await deps.users.find(passkey.userId))
  if (!passkey || !user) {
    throw new AppError(
      'unauthorized',
      'This host does not know that passkey. Ask the admin for a sign-in link.',
    )
  }
  const result = await verifyAuthenticationResponse({
    response: credential as AuthenticationResponseJSON,
    credential: {
      ...passkey,
      publicKey: Uint8Array.from(Buffer.from(passkey.publicKey, 'base64url')),
    },
    ...expectations(deps, origin, ANONYMOUS_ID),
  }).catch(unverified)
  if (!result?.verified)
    throw new AppError('unauthorized', 'The passkey could not be verified. Try again.')

  await deps.passkeys.setCounter(passkey.id, result.authenticationInfo.newCounter)
  return openSession(deps, user, passkey.id)
}

/** The library throws for a bad response. Only our own errors, from storage, are passed on. */
function unverified(error: unknown): null {
  if (error instanceof AppError) throw error
  return null
}
