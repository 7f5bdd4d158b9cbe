import { findTicket, issueTicket } from '../accounts/tickets.ts'
import type { Deps } from '../deps.ts'
import { AppError, unavailable } from '../error.ts'
import { ANONYMOUS_ID } from '../model.ts'
import { spendRateLimit, type Visitor } from '../rate-limit.ts'
import { MINUTE_MS, SECOND_MS } from '../units.ts'

const SITEVERIFY_URL = 'https://challenges.cloudflare.com/turnstile/v0/siteverify'
const SITEVERIFY_TIMEOUT_MS = 10 * SECOND_MS
const PASS_LIFE_MS = 30 * MINUTE_MS

/** Decides, before the body is read, whether this visitor may upload now. */
export async function admitUpload(deps: Deps, visitor: Visitor): Promise<void> {
  if (!visitor.caller && !deps.settings.PUBLIC_UPLOADS) {
    const message = 'Uploads need a token: send it as "Authorization: Bearer <token>", or sign in.'
    throw new AppError('unauthorized', message)
  }
  await spendUploadLimit(deps, visitor)
}

export function spendUploadLimit(deps: Deps, visitor: Visitor): Promise<void> {
  return spendRateLimit(deps, visitor.caller ? 'memberUpload' : 'anonymousUpload', visitor)
}

export interface HumanProof {
  /** What the Turnstile widget gave. It works once. */
  turnstileToken?: string | undefined
  /** What `issueUploadPass` gave. */
  pass?: string | undefined
}

/** With Turnstile on, an upload without an account must come with proof of a solved challenge. */
export async function requireHuman(deps: Deps, visitor: Visitor, proof: HumanProof): Promise<void> {
  const secret = deps.settings.TURNSTILE_SECRET_KEY
  if (visitor.caller || !secret) return
  if (proof.pass && (await findTicket(deps, 'upload_pass', proof.pass))) return
  if (proof.turnstileToken && (await siteverify(deps, secret, proof.turnstileToken, visitor)))
    return
  const message =
    'Uploads without an account need the check on the upload page. Complete it, or send a token.'
  throw new AppError('forbidden', message)
}

/** Trades one solved challenge for a pass that covers many files. */
export async function issueUploadPass(
  deps: Deps,
  visitor: Visitor,
  turnstileToken: string,
): Promise<{ secret: string; expiresAt: number }> {
  await admitUpload(deps, visitor)
  // Whoever asks must solve it, since a pass works for anyone who holds it.
  await requireHuman(deps, { ...visitor, caller: null }, { turnstileToken })
  return issueTicket(deps, 'upload_pass', ANONYMOUS_ID, PASS_LIFE_MS)
}

async function siteverify(
  deps: Deps,
  secret: string,
  token: string,
  visitor: Visitor,
): Promise<boolean> {
  try {
    const response = await deps.fetch(SITEVERIFY_URL, {
      method: 'POST',
      body: new URLSearchParams({ secret, response: token, remoteip: visitor.address }),
      signal: AbortSignal.timeout(SITEVERIFY_TIMEOUT_MS),
    })
    if (response.status >= 500) throw new Error(`Turnstile answered ${response.status}`)
    return (await response.json<{ success?: boolean }>()).success === true
  } catch (error) {
    throw unavailable('The check against robots is not answering. Try again shortly.', error)
  }
}
