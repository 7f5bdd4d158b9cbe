import { findUser } from '../../core/accounts/users.ts'
import { listImagesOfUser } from '../../core/library/list.ts'
import {
  dismissReport,
  listReports,
  reportImage,
  setSuspended,
  takeDown,
  unblock,
} from '../../core/moderation.ts'
import { type Endpoint, endpoint } from '../endpoint.ts'
import { dated, presentImage, presentPage, presentUser } from '../present.ts'
import * as replies from '../schemas/replies.ts'
import * as requests from '../schemas/requests.ts'

const SUSPENSIONS = [
  {
    path: '/api/v1/users/:id/suspend',
    summary: 'Suspend a user. Their links go on working',
    suspended: true,
  },
  { path: '/api/v1/users/:id/reinstate', summary: 'Lift a suspension', suspended: false },
] as const

export const moderationEndpoints: Endpoint[] = [
  endpoint({
    method: 'POST',
    path: '/api/v1/images/:id/reports',
    summary: 'Report an image',
    access: 'anyone',
    body: requests.newReport,
    status: 201,
    reply: replies.report,
    handle: async ({ c, deps, params, body }) =>
      dated(await reportImage(deps, await c.var.visitor(), params.id, body)),
  }),

  endpoint({
    method: 'GET',
    path: '/api/v1/reports',
    summary: 'List reports',
    access: 'moderator',
    query: requests.reportFilters,
    reply: replies.pageOf(replies.reportWithImage),
    handle: async ({ deps, origin, caller, query }) =>
      presentPage(await listReports(deps, query.state, query), ({ report, image }) => ({
        ...dated(report),
        ownerId: image?.ownerId ?? null,
        image: image && image.visibility !== 'private' ? presentImage(origin, caller, image) : null,
      })),
  }),

  endpoint({
    method: 'POST',
    path: '/api/v1/reports/:id/dismiss',
    summary: 'Close a report and leave its image',
    access: 'moderator',
    body: requests.noted,
    handle: ({ deps, caller, params, body }) => dismissReport(deps, caller, params.id, body),
  }),

  endpoint({
    method: 'POST',
    path: '/api/v1/images/:id/takedown',
    summary: "Remove anyone's image, and close its reports",
    access: 'moderator',
    body: requests.takeDownTerms,
    handle: ({ deps, caller, params, body }) => takeDown(deps, caller, params.id, body),
  }),

  endpoint({
    method: 'DELETE',
    path: '/api/v1/blocks/:sha256',
    summary: 'Let a blocked file be uploaded again',
    access: 'moderator',
    handle: ({ deps, caller, params }) => unblock(deps, caller, params.sha256.toLowerCase()),
  }),

  ...SUSPENSIONS.map(({ path, summary, suspended }) =>
    endpoint({
      method: 'POST',
      path,
      summary,
      access: 'moderator',
      body: requests.noted,
      reply: replies.user,
      handle: async ({ deps, caller, params, body }) =>
        presentUser(await setSuspended(deps, caller, params.id, { ...body, suspended })),
    }),
  ),

  endpoint({
    method: 'GET',
    path: '/api/v1/users/:id/images',
    summary:
      "A user's images, less the private ones. Uploads without an account belong to `anonymous`",
    access: 'moderator',
    query: requests.page,
    reply: replies.pageOf(replies.image),
    async handle({ deps, origin, caller, params, query }) {
      const { id } = await findUser(deps, params.id)
      return presentPage(await listImagesOfUser(deps, id, query), (image) =>
        presentImage(origin, caller, image),
      )
    },
  }),

  endpoint({
    method: 'GET',
    path: '/api/v1/moderation-log',
    summary: 'What moderators have done, newest first',
    access: 'moderator',
    query: requests.page,
    reply: replies.pageOf(replies.moderationEntry),
    handle: async ({ deps, query }) => presentPage(await deps.moderation.listLog(query), dated),
  }),
]
