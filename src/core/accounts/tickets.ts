import type { Services } from '../deps.ts'
import type { Ticket, TicketKind } from '../ports/accounts.ts'
import { hashSecret, newSecret } from '../secrets.ts'

export interface IssuedTicket {
  secret: string
  expiresAt: number
}

export async function issueTicket(
  services: Services,
  kind: TicketKind,
  subject: string,
  lifeMs: number,
  { secret = newSecret(), openedBy = null }: { secret?: string; openedBy?: string | null } = {},
): Promise<IssuedTicket> {
  const expiresAt = services.now() + lifeMs
  await services.tickets.add({ kind, subject, openedBy, expiresAt }, hashSecret(secret))
  return { secret, expiresAt }
}

export function findTicket(
  services: Services,
  kind: TicketKind,
  secret: string,
): Promise<Ticket | null> {
  return services.tickets.find(kind, hashSecret(secret), services.now())
}

export function takeTicket(
  services: Services,
  kind: TicketKind,
  secret: string,
): Promise<Ticket | null> {
  return services.tickets.take(kind, hashSecret(secret), services.now())
}
