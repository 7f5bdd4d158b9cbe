import { app } from './app.ts'
import { runCron } from './core/cron.ts'
import { createServices, type Env } from './platform/services.ts'

export default {
  fetch: (request, env, context) => app.fetch(request, createServices(env, context)),

  async scheduled(_controller, env, context) {
    const { failed } = await runCron(createServices(env, context))
    if (failed.length > 0) throw new Error(`These cron steps failed: ${failed.join(', ')}`)
  },
} satisfies ExportedHandler<Env>
