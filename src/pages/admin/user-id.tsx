import type { FC } from 'hono/jsx'
import { ANONYMOUS_ID, OWNER_ID } from '../../core/model.ts'

/** Users choose their own names, so only this tells two of them apart. */
export const UserId: FC<{ id: string }> = ({ id }) =>
  id === OWNER_ID || id === ANONYMOUS_ID ? <span class="pill">Built in</span> : <code>{id}</code>
