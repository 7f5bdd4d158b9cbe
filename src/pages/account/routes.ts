import { Hono } from 'hono'
import { createToken, revokeToken } from '../../core/accounts/tokens.ts'
import { deleteUser, editUser } from '../../core/accounts/users.ts'
import { notFound } from '../../core/error.ts'
import { counted } from '../../core/units.ts'
import type { SiteEnv } from '../../http/context.ts'
import { validateFields } from '../../http/input.ts'
import { newToken, ownChanges } from '../../http/schemas/requests.ts'
import { endSession } from '../../http/sign-in.ts'
import { requireCaller, submitForm } from '../forms.ts'
import { goTo } from '../navigation.ts'
import { confirmationView, secretView } from '../parts/actions.tsx'
import { sendView } from '../view.tsx'
import { accountView } from './page.tsx'

export const accountRoutes = new Hono<SiteEnv>()

accountRoutes.get('/account', async (c) =>
  sendView(c, await accountView(c, await requireCaller(c, 'user'))),
)

accountRoutes.post('/account', async (c) => {
  const caller = await requireCaller(c, 'user')
  return submitForm(
    c,
    async (fields) => {
      await editUser(c.var.deps, caller.user.id, validateFields(ownChanges.required(), fields))
      return goTo(c, '/account', 'saved')
    },
    (profile) => accountView(c, caller, { profile }),
  )
})

accountRoutes.post('/account/tokens', async (c) => {
  const caller = await requireCaller(c, 'user')
  return submitForm(
    c,
    async (fields) => {
      const { token, secret } = await createToken(
        c.var.deps,
        caller.user.id,
        validateFields(newToken, fields),
      )
      return sendView(
        c,
        secretView({
          title: 'Your new token',
          advice: 'Send it as “Authorization: Bearer” and the token.',
          secrets: [[token.name, secret]],
          back: '/account',
        }),
      )
    },
    (token) => accountView(c, caller, { token }),
  )
})

accountRoutes.post('/account/tokens/:id/revoke', async (c) => {
  await revokeToken(c.var.deps, await requireCaller(c, 'user'), c.req.param('id'))
  return goTo(c, '/account', 'revoked')
})

accountRoutes.post('/account/passkeys/:id/remove', async (c) => {
  const { user } = await requireCaller(c, 'user')
  if (!(await c.var.deps.passkeys.remove(user.id, c.req.param('id')))) throw notFound('passkey')
  return goTo(c, '/account', 'passkey-removed')
})

accountRoutes.get('/account/delete', async (c) => {
  const { user } = await requireCaller(c, 'user')
  return sendView(
    c,
    confirmationView({
      title: 'Delete your account?',
      consequence: `Your ${counted(user.imageCount, 'image')}, your albums and your tokens go with it, and every link stops working. This cannot be undone.`,
      verb: 'Delete my account',
      back: '/account',
    }),
  )
})

accountRoutes.post('/account/delete', async (c) => {
  const caller = await requireCaller(c, 'user')
  await deleteUser(c.var.deps, caller, caller.user.id)
  await endSession(c)
  return goTo(c, '/', 'account-deleted')
})
