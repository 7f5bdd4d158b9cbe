import * as z from 'zod'
import { signInWithToken } from '../../core/accounts/sessions.ts'
import { findUser } from '../../core/accounts/users.ts'
import { notFound } from '../../core/error.ts'
import type { Passkey } from '../../core/model.ts'
import { type Endpoint, endpoint } from '../endpoint.ts'
import { isoTime, presentUser } from '../present.ts'
import * as replies from '../schemas/replies.ts'
import * as requests from '../schemas/requests.ts'
import { endSession, signIn, stranger } from '../sign-in.ts'

const passkeys = () => import('../../core/accounts/passkeys.ts')

function presentPasskey({ id, name, createdAt }: Passkey): z.output<typeof replies.passkey> {
  return { id, name, createdAt: isoTime(createdAt) }
}

export const sessionEndpoints: Endpoint[] = [
  endpoint({
    method: 'POST',
    path: '/api/v1/session',
    summary: 'Sign a browser in with a token',
    access: 'unchecked',
    body: requests.tokenSignIn,
    reply: replies.user,
    async handle({ c, deps, body }) {
      const { user } = await signIn(c, (visitor) => signInWithToken(deps, visitor, body.token))
      return presentUser(await findUser(deps, user.id))
    },
  }),

  endpoint({
    method: 'DELETE',
    path: '/api/v1/session',
    summary: 'Sign out',
    access: 'unchecked',
    handle: ({ c }) => endSession(c),
  }),

  endpoint({
    method: 'POST',
    path: '/api/v1/session/passkey/options',
    summary: 'Begin signing in with a passkey',
    access: 'unchecked',
    reply: replies.webAuthnOptions,
    handle: async ({ c, deps, origin }) =>
      (await passkeys()).beginSignIn(deps, stranger(c), origin),
  }),

  endpoint({
    method: 'POST',
    path: '/api/v1/session/passkey',
    summary: 'Finish signing in with a passkey',
    access: 'unchecked',
    body: requests.passkeySignIn,
    reply: replies.user,
    async handle({ c, deps, origin, body }) {
      const { finishSignIn } = await passkeys()
      const { user } = await signIn(c, (visitor) =>
        finishSignIn(deps, visitor, origin, body.credential),
      )
      return presentUser(user)
    },
  }),

  endpoint({
    method: 'POST',
    path: '/api/v1/passkeys/options',
    summary: 'Begin adding a passkey',
    access: 'user',
    reply: replies.webAuthnOptions,
    handle: async ({ deps, origin, caller }) =>
      (await passkeys()).beginRegistration(deps, caller, origin),
  }),

  endpoint({
    method: 'POST',
    path: '/api/v1/passkeys',
    summary: 'Finish adding a passkey',
    access: 'user',
    body: requests.newPasskey,
    status: 201,
    reply: replies.passkey,
    handle: async ({ deps, origin, caller, body }) =>
      presentPasskey(await (await passkeys()).finishRegistration(deps, caller, origin, body)),
  }),

  endpoint({
    method: 'GET',
    path: '/api/v1/passkeys',
    summary: "List the caller's passkeys",
    access: 'user',
    reply: z.object({ items: z.array(replies.passkey) }),
    handle: async ({ deps, caller }) => ({
      items: (await deps.passkeys.list(caller.user.id)).map(presentPasskey),
    }),
  }),

  endpoint({
    method: 'DELETE',
    path: '/api/v1/passkeys/:id',
    summary: 'Remove a passkey, and end the sessions that it opened',
    access: 'user',
    async handle({ deps, caller, params }) {
      if (!(await deps.passkeys.remove(caller.user.id, params.id))) throw notFound('passkey')
    },
  }),
]
