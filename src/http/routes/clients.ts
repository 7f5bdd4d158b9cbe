import { createToken } from '../../core/accounts/tokens.ts'
import { AppError } from '../../core/error.ts'
import { PRIVATE } from '../caching.ts'
import { CLIENTS, findClient } from '../clients/table.ts'
import { attachment } from '../disposition.ts'
import { type Endpoint, endpoint } from '../endpoint.ts'

const NAMES = Object.keys(CLIENTS).join(', ')
/** Under a more exact type, a browser may add an extension that the client does not open. */
const DOWNLOAD_TYPE = 'application/octet-stream'

export const clientEndpoints: Endpoint[] = [
  endpoint({
    method: 'POST',
    path: '/api/v1/clients/:client',
    summary: `Download a client's config, which holds a new upload-only token: ${NAMES}`,
    access: 'user',
    produces: [DOWNLOAD_TYPE],
    async handle({ c, deps, origin, caller, params }) {
      const client = findClient(params.client)
      if (!client) throw new AppError('not_found', `There is no such client. Choose from ${NAMES}.`)
      const { secret } = await createToken(deps, caller.user.id, {
        name: client.label,
        scope: 'upload',
      })
      const config = client.config({
        siteName: deps.settings.SITE_NAME,
        uploadUrl: `${origin}/api/v1/images`,
        token: secret,
      })
      return c.body(config, 200, {
        ...PRIVATE,
        'Content-Type': DOWNLOAD_TYPE,
        'Content-Disposition': attachment(client.fileName),
      })
    },
  }),
]
