import type {
  Caller,
  FileFacts,
  Invite,
  ModerationEntry,
  Page,
  PageRequest,
  Passkey,
  Report,
  Token,
  User,
} from '../model.ts'

export type UserChanges = Partial<Pick<User, 'name' | 'role' | 'quotaBytes'>>

/** A deleted user is found by none of these but `nextDeleted`. */
export interface UserIndex {
  add(user: User): Promise<void>
  /** Adds the user unless someone has this identity, and gives whoever has it. */
  addWithIdentity(user: User, identity: string): Promise<User | null>
  find(id: string): Promise<User | null>
  findByIdentity(identity: string): Promise<User | null>
  list(page: PageRequest): Promise<Page<User>>
  update(id: string, changes: UserChanges): Promise<User | null>
  nextDeleted(): Promise<string | null>
  /** Removes a deleted user's row and credentials, once they own nothing. */
  erase(id: string): Promise<void>
}

export interface TokenIndex {
  add(token: Token, hash: string): Promise<void>
  findCaller(hash: string): Promise<(Caller & { tokenId: string }) | null>
  list(userId: string, page: PageRequest): Promise<Page<Token>>
  /** Also ends the sessions that it opened. */
  remove(userId: string, id: string): Promise<boolean>
}

export interface PasskeyIndex {
  /** False when the id is taken. */
  add(passkey: Passkey): Promise<boolean>
  find(id: string): Promise<Passkey | null>
  list(userId: string): Promise<Passkey[]>
  setCounter(id: string, counter: number): Promise<void>
  /** Also ends the sessions that it opened. */
  remove(userId: string, id: string): Promise<boolean>
}

export interface InviteIndex {
  add(invite: Invite, hash: string): Promise<void>
  find(hash: string, now: number): Promise<Invite | null>
  list(page: PageRequest): Promise<Page<Invite>>
  /** Uses the invite up and adds the user, or does neither. */
  redeem(id: string, user: User): Promise<boolean>
  remove(id: string): Promise<boolean>
  removeExpired(now: number, limit: number): Promise<void>
}

export type TicketKind = 'session' | 'sign_in' | 'challenge' | 'signed_link' | 'upload_pass'

/** A secret that expires. */
export interface Ticket {
  kind: TicketKind
  /** The id of the user or the image that it is for. */
  subject: string
  /** For a session, the credential that opened it. */
  openedBy: string | null
  expiresAt: number
}

export interface TicketIndex {
  add(ticket: Ticket, hash: string): Promise<void>
  find(kind: TicketKind, hash: string, now: number): Promise<Ticket | null>
  /** Finds it and uses it up. Of two callers at once, one gets it. */
  take(kind: TicketKind, hash: string, now: number): Promise<Ticket | null>
  removeExpired(now: number, limit: number): Promise<void>
}

/** Each action is written in one transaction with its log entry. */
export interface ModerationDesk {
  addReport(report: Report): Promise<void>
  findReport(id: string): Promise<Report | null>
  listReports(state: Report['state'], page: PageRequest): Promise<Page<Report>>
  /** Carries out what the entries say, and records them. A block is of `file`. */
  apply(entries: ModerationEntry[], file?: Pick<FileFacts, 'pictureHash'>): Promise<void>
  isBlocked(sha256: string): Promise<boolean>
  listLog(page: PageRequest): Promise<Page<ModerationEntry>>
}
