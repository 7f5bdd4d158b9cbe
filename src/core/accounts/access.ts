import { AppError } from '../error.ts'
import { type Caller, ROLES, type Role } from '../model.ts'

/** What a route asks of its caller. `uploader` is met by any credential, even an upload-only one. */
export type Access = 'uploader' | Role

export function hasRole(caller: Caller | null, role: Role): boolean {
  return caller?.scope === 'full' && ROLES.indexOf(caller.user.role) >= ROLES.indexOf(role)
}

/** An upload-only token owns nothing: it may have been left in a screenshot tool or a script. */
export function ownsIt(caller: Caller | null, thing: { ownerId: string }): boolean {
  return caller?.scope === 'full' && caller.user.id === thing.ownerId
}

export function authorize(caller: Caller | null, access: Access): Caller {
  if (!caller) {
    const message = 'Sign in, or send a token as "Authorization: Bearer <token>".'
    throw new AppError('unauthorized', message)
  }
  if (access === 'uploader' || hasRole(caller, access)) return caller
  throw new AppError(
    'forbidden',
    caller.scope === 'upload'
      ? 'This token can only upload. Use one with the scope "full".'
      : `This needs the role of ${access}.`,
  )
}
