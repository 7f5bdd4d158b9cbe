import {
  createRemoteJWKSet,
  customFetch,
  errors,
  type JWKSCacheInput,
  type JWTPayload,
  jwksCache,
  jwtVerify,
} from 'jose'
import type { Deps } from '../deps.ts'
import { AppError, unavailable } from '../error.ts'
import { singleLine } from '../fields.ts'
import type { Caller } from '../model.ts'
import { MAX_USER_NAME_LENGTH, newUser } from './users.ts'

const CLOCK_TOLERANCE_SECONDS = 30

// Only the fetched keys are shared: a fetch under way belongs to the request that began it.
const keysByAddress = new Map<string, JWKSCacheInput>()

/** A person whom the owner's identity provider vouches for gets an account on first sight. */
export async function callerForJwt(deps: Deps, jwt: string): Promise<Caller | null> {
  const claims = await verify(deps, jwt)
  const identity = `${claims.iss} ${claims.sub}`
  const given = [claims.name, claims.preferred_username, claims.sub].find(
    (name) => typeof name === 'string',
  )
  const name = singleLine(String(given).slice(0, MAX_USER_NAME_LENGTH)) || 'Member'
  const user =
    (await deps.users.findByIdentity(identity)) ??
    (await deps.users.addWithIdentity(newUser(deps, { name }), identity))
  return user && { user, scope: 'full' }
}

async function verify(deps: Deps, jwt: string): Promise<JWTPayload> {
  const { JWT_ISSUER: issuer, JWT_AUDIENCE: audience, JWT_JWKS_URL: address = '' } = deps.settings
  const cache = keysByAddress.get(address) ?? {}
  keysByAddress.set(address, cache)
  const keys = createRemoteJWKSet(new URL(address), {
    [customFetch]: deps.fetch,
    [jwksCache]: cache,
  })
  try {
    const { payload } = await jwtVerify(jwt, keys, {
      issuer,
      audience,
      requiredClaims: ['sub', 'exp'],
      currentDate: new Date(deps.now()),
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    })
    return payload
  } catch (error) {
    if (error instanceof errors.JOSEError && !PROVIDER_FAULTS.includes(error.code)) {
      throw new AppError('unauthorized', `The JWT was refused (${error.message}). Get a new one.`)
    }
    throw unavailable(
      "The identity provider's keys could not be fetched. Try again shortly.",
      error,
    )
  }
}

const PROVIDER_FAULTS = ['ERR_JOSE_GENERIC', 'ERR_JWKS_TIMEOUT', 'ERR_JWKS_INVALID']
