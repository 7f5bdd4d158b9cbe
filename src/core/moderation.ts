import { hasRole } from './accounts/access.ts'
import type { Deps, Services } from './deps.ts'
import { AppError, notFound } from './error.ts'
import { findImage, viewImage } from './library/view.ts'
import {
  type Caller,
  type Image,
  isBuiltIn,
  type ModerationEntry,
  type Page,
  type PageRequest,
  type Report,
  type User,
} from './model.ts'
import { purgeNow } from './purge.ts'
import { spendRateLimit, type Visitor } from './rate-limit.ts'
import { newId } from './secrets.ts'

interface Noted {
  note?: string | undefined
}

export function logEntry(
  services: Services,
  { user }: Caller,
  action: ModerationEntry['action'],
  target: string,
  { note }: Noted = {},
): ModerationEntry {
  return {
    actorId: user.id,
    actorName: user.name,
    action,
    target,
    note: note ?? null,
    createdAt: services.now(),
  }
}

export async function reportImage(
  deps: Deps,
  visitor: Visitor,
  imageId: string,
  fields: { reason: string; contact?: string | undefined; signature?: string | undefined },
): Promise<Report> {
  await spendRateLimit(deps, 'report', visitor)
  await viewImage(deps, visitor.caller, imageId, fields.signature)
  const { reason, contact = null } = fields
  const report: Report = {
    id: newId(),
    imageId,
    reason,
    contact,
    state: 'open',
    createdAt: deps.now(),
  }
  await deps.moderation.addReport(report)
  return report
}

export async function dismissReport(
  services: Services,
  caller: Caller,
  id: string,
  noted: Noted,
): Promise<void> {
  if (!(await services.moderation.findReport(id))) throw notFound('report')
  await services.moderation.apply([logEntry(services, caller, 'dismiss', id, noted)])
}

/** Removes anyone's image, private ones too, and closes its reports. */
export async function takeDown(
  services: Services,
  caller: Caller,
  imageId: string,
  options: Noted & { block?: boolean | undefined },
): Promise<void> {
  const image = await findImage(services, imageId)
  await services.moderation.apply(
    [
      ...(options.block ? [logEntry(services, caller, 'block', image.sha256, options)] : []),
      logEntry(services, caller, 'take_down', imageId, options),
    ],
    image,
  )
  services.log('delete', { id: imageId, owner: image.ownerId, reason: 'take_down' })
  await purgeNow(services)
}

export async function unblock(services: Services, caller: Caller, sha256: string): Promise<void> {
  if (!(await services.moderation.isBlocked(sha256))) throw notFound('blocked hash')
  await services.moderation.apply([logEntry(services, caller, 'unblock', sha256)])
}

/** A suspended user can do nothing, but their links go on working. */
export async function setSuspended(
  services: Services,
  caller: Caller,
  userId: string,
  options: Noted & { suspended: boolean },
): Promise<User> {
  const user = await services.users.find(userId)
  if (!user) throw notFound('user')
  if (isBuiltIn(userId) || userId === caller.user.id) {
    throw new AppError('forbidden', 'The built-in accounts, and your own, cannot be suspended.')
  }
  if (user.role !== 'user' && !hasRole(caller, 'admin')) {
    throw new AppError('forbidden', 'Only an admin can suspend or reinstate staff.')
  }
  const action = options.suspended ? 'suspend' : 'reinstate'
  await services.moderation.apply([logEntry(services, caller, action, userId, options)])
  return { ...user, state: options.suspended ? 'suspended' : 'active' }
}

/** Reports with what each is about. The image is null once it is gone. */
export async function listReports(
  services: Services,
  state: Report['state'],
  request: PageRequest,
): Promise<Page<{ report: Report; image: Image | null }>> {
  const { items, nextCursor } = await services.moderation.listReports(state, request)
  const images = await services.images.find(
    items.map((report) => report.imageId),
    services.now(),
  )
  const imageOf = (report: Report): Image | null =>
    images.find(({ id }) => id === report.imageId) ?? null
  return { items: items.map((report) => ({ report, image: imageOf(report) })), nextCursor }
}
