import * as z from 'zod'
import { checkHealth, readStats } from '../../core/stats.ts'
import { type Endpoint, endpoint } from '../endpoint.ts'
import * as replies from '../schemas/replies.ts'

export const hostEndpoints: Endpoint[] = [
  endpoint({
    method: 'GET',
    path: '/api/v1/stats',
    summary: "The host's counters, and 90 days of their history",
    access: 'admin',
    reply: replies.stats,
    handle: ({ deps }) => readStats(deps),
  }),

  endpoint({
    method: 'GET',
    path: '/healthz',
    summary: 'Check the settings, the database and the bucket',
    access: 'unchecked',
    reply: z.object({ status: z.literal('ok') }),
    async handle({ deps }) {
      await checkHealth(deps)
      return { status: 'ok' as const }
    },
  }),
]
