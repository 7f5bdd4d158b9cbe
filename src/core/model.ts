import type { CameraDetails, Inspection } from '../formats/types.ts'

export const VISIBILITIES = ['unlisted', 'public', 'private'] as const
export type Visibility = (typeof VISIBILITIES)[number]

/** From the least to the most trusted. */
export const ROLES = ['user', 'moderator', 'admin'] as const
export type Role = (typeof ROLES)[number]

export const SCOPES = ['upload', 'full'] as const
export type Scope = (typeof SCOPES)[number]

/** The user that `ADMIN_TOKEN` acts as. */
export const OWNER_ID = 'owner'
/** The user that uploads without an account belong to. Nobody can act as it. */
export const ANONYMOUS_ID = 'anonymous'

export function isBuiltIn(userId: string): boolean {
  return userId === OWNER_ID || userId === ANONYMOUS_ID
}

/** What is known of a file from its bytes alone. */
export interface FileFacts extends Inspection {
  sha256: string
  /** The hash of the picture data without any metadata. */
  pictureHash: string
  bytes: number
  exif: CameraDetails | null
  locationRemoved: boolean
}

/** One upload. Times here and below are milliseconds since the epoch. */
export interface Image extends FileFacts {
  id: string
  ownerId: string
  deleteHash: string
  name: string | null
  title: string | null
  description: string | null
  tags: string[]
  /** The name of the rendition to paste instead of the original. */
  display: string | null
  visibility: Visibility
  createdAt: number
  expiresAt: number | null
  /** Counts edits, so that two at once cannot undo each other. */
  revision: number
}

export interface Album {
  id: string
  ownerId: string
  name: string
  visibility: Visibility
  imageCount: number
  privateCount: number
  /** The newest image, which may be private. */
  coverId: string | null
  createdAt: number
}

export interface User {
  id: string
  name: string
  role: Role
  state: 'active' | 'suspended'
  quotaBytes: number | null
  usedBytes: number
  imageCount: number
  createdAt: number
}

/** Whoever has shown a credential. A visitor who has not is `null`. */
export interface Caller {
  user: User
  scope: Scope
}

export interface Token {
  id: string
  userId: string
  name: string
  scope: Scope
  createdAt: number
}

export interface Passkey {
  id: string
  userId: string
  name: string
  /** COSE, in base64url. */
  publicKey: string
  counter: number
  createdAt: number
}

export interface Invite {
  id: string
  role: Role
  quotaBytes: number | null
  createdAt: number
  expiresAt: number
}

export const REPORT_STATES = ['open', 'actioned', 'dismissed'] as const

export interface Report {
  id: string
  imageId: string
  reason: string
  contact: string | null
  state: (typeof REPORT_STATES)[number]
  createdAt: number
}

export const MODERATION_ACTIONS = [
  'take_down',
  'block',
  'unblock',
  'dismiss',
  'suspend',
  'reinstate',
  'delete_user',
  'sign_in_link',
] as const

export interface ModerationEntry {
  actorId: string
  actorName: string
  action: (typeof MODERATION_ACTIONS)[number]
  /** The id of an image, a report or a user, or a SHA-256. */
  target: string
  note: string | null
  createdAt: number
}

export interface PageRequest {
  limit: number
  cursor?: string | undefined
}

export interface Page<Item> {
  items: Item[]
  nextCursor: string | null
}
