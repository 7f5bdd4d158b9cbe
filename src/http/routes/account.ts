import type * as z from 'zod'
import { createToken, revokeToken } from '../../core/accounts/tokens.ts'
import { deleteUser, editUser, findUser } from '../../core/accounts/users.ts'
import type { Token } from '../../core/model.ts'
import { type Endpoint, endpoint } from '../endpoint.ts'
import { dated, presentPage, presentUser } from '../present.ts'
import * as replies from '../schemas/replies.ts'
import * as requests from '../schemas/requests.ts'

function presentToken({ userId: _, ...token }: Token): z.output<typeof replies.token> {
  return dated(token)
}

export const accountEndpoints: Endpoint[] = [
  endpoint({
    method: 'GET',
    path: '/api/v1/me',
    summary: "The caller's account and its use of space",
    access: 'user',
    reply: replies.user,
    handle: async ({ deps, caller }) => presentUser(await findUser(deps, caller.user.id)),
  }),

  endpoint({
    method: 'PATCH',
    path: '/api/v1/me',
    summary: "Change the caller's name",
    access: 'user',
    body: requests.ownChanges,
    reply: replies.user,
    handle: async ({ deps, caller, body }) =>
      presentUser(await editUser(deps, caller.user.id, body)),
  }),

  endpoint({
    method: 'DELETE',
    path: '/api/v1/me',
    summary: "Delete the caller's account and all its images",
    access: 'user',
    handle: ({ deps, caller }) => deleteUser(deps, caller, caller.user.id),
  }),

  endpoint({
    method: 'POST',
    path: '/api/v1/tokens',
    summary: 'Make a token',
    access: 'user',
    body: requests.newToken,
    status: 201,
    reply: replies.token.extend(replies.secretToken),
    async handle({ deps, caller, body }) {
      const { token, secret } = await createToken(deps, caller.user.id, body)
      return { ...presentToken(token), token: secret }
    },
  }),

  endpoint({
    method: 'GET',
    path: '/api/v1/tokens',
    summary: "List the caller's tokens",
    access: 'user',
    query: requests.page,
    reply: replies.pageOf(replies.token),
    handle: async ({ deps, caller, query }) =>
      presentPage(await deps.tokens.list(caller.user.id, query), presentToken),
  }),

  endpoint({
    method: 'DELETE',
    path: '/api/v1/tokens/:id',
    summary: 'Revoke a token, and end the sessions that it opened',
    access: 'user',
    handle: ({ deps, caller, params }) => revokeToken(deps, caller, params.id),
  }),
]
