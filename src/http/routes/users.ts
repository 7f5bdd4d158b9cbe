import * as z from 'zod'
import { createInvite, revokeInvite } from '../../core/accounts/invites.ts'
import { createSignInLink } from '../../core/accounts/sessions.ts'
import { createUser, deleteUser, editUser } from '../../core/accounts/users.ts'
import type { Invite } from '../../core/model.ts'
import { type Endpoint, endpoint } from '../endpoint.ts'
import { inviteLink, signInLink } from '../links.ts'
import { dated, isoTime, presentPage, presentUser } from '../present.ts'
import * as replies from '../schemas/replies.ts'
import * as requests from '../schemas/requests.ts'

function presentInvite(invite: Invite): z.output<typeof replies.invite> {
  return { ...dated(invite), expiresAt: isoTime(invite.expiresAt) }
}

export const userEndpoints: Endpoint[] = [
  endpoint({
    method: 'POST',
    path: '/api/v1/users',
    summary: 'Make a user, with a first token',
    access: 'admin',
    body: requests.newUser,
    status: 201,
    reply: replies.user.extend(replies.secretToken),
    async handle({ deps, body }) {
      const { user, token } = await createUser(deps, body)
      return { ...presentUser(user), token }
    },
  }),

  endpoint({
    method: 'GET',
    path: '/api/v1/users',
    summary: 'List users',
    access: 'admin',
    query: requests.page,
    reply: replies.pageOf(replies.user),
    handle: async ({ deps, query }) => presentPage(await deps.users.list(query), presentUser),
  }),

  endpoint({
    method: 'PATCH',
    path: '/api/v1/users/:id',
    summary: "Change a user's name, role or quota",
    access: 'admin',
    body: requests.userChanges,
    reply: replies.user,
    handle: async ({ deps, params, body }) => presentUser(await editUser(deps, params.id, body)),
  }),

  endpoint({
    method: 'DELETE',
    path: '/api/v1/users/:id',
    summary: 'Delete a user and their images',
    access: 'admin',
    handle: ({ deps, caller, params }) => deleteUser(deps, caller, params.id),
  }),

  endpoint({
    method: 'POST',
    path: '/api/v1/users/:id/sign-in-link',
    summary: 'Make a link that signs a browser in as this user, once',
    access: 'admin',
    status: 201,
    reply: replies.expiringLink,
    async handle({ deps, origin, caller, params }) {
      const { secret, expiresAt } = await createSignInLink(deps, caller, params.id)
      return { url: signInLink(origin, secret), expiresAt: isoTime(expiresAt) }
    },
  }),

  endpoint({
    method: 'POST',
    path: '/api/v1/invites',
    summary: 'Make a link with which one person can open an account',
    access: 'admin',
    body: requests.newInvite,
    status: 201,
    reply: replies.invite.extend({ url: z.url() }),
    async handle({ deps, origin, body }) {
      const { invite, secret } = await createInvite(deps, body)
      return { ...presentInvite(invite), url: inviteLink(origin, secret) }
    },
  }),

  endpoint({
    method: 'GET',
    path: '/api/v1/invites',
    summary: 'List unused invites',
    access: 'admin',
    query: requests.page,
    reply: replies.pageOf(replies.invite),
    handle: async ({ deps, query }) => presentPage(await deps.invites.list(query), presentInvite),
  }),

  endpoint({
    method: 'DELETE',
    path: '/api/v1/invites/:id',
    summary: 'Revoke an invite',
    access: 'admin',
    handle: ({ deps, params }) => revokeInvite(deps, params.id),
  }),
]
