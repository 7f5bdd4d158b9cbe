import { Hono } from 'hono'
import { createSignInLink } from '../../core/accounts/sessions.ts'
import { deleteUser, editUser, findUser } from '../../core/accounts/users.ts'
import { setSuspended } from '../../core/moderation.ts'
import { counted } from '../../core/units.ts'
import type { SiteEnv } from '../../http/context.ts'
import { validate, validateFields } from '../../http/input.ts'
import { signInLink } from '../../http/links.ts'
import { noted, userChanges } from '../../http/schemas/requests.ts'
import { requireCaller, submitForm } from '../forms.ts'
import { goTo } from '../navigation.ts'
import { confirmationView, secretView } from '../parts/actions.tsx'
import { sendView } from '../view.tsx'
import { userView } from './user-page.tsx'

export const userRoutes = new Hono<SiteEnv>()

userRoutes.get('/admin/users/:id', async (c) =>
  sendView(c, await userView(c, await requireCaller(c, 'moderator'), c.req.param('id'))),
)

userRoutes.post('/admin/users/:id', async (c) => {
  const caller = await requireCaller(c, 'admin')
  const id = c.req.param('id')
  return submitForm(
    c,
    async (fields) => {
      // Blanks are kept, because a blank quota lifts the limit.
      await editUser(c.var.deps, id, validate(userChanges, Object.fromEntries(fields)))
      return goTo(c, `/admin/users/${id}`, 'saved')
    },
    (terms) => userView(c, caller, id, { terms }),
  )
})

for (const [step, done] of [
  ['suspend', 'suspended'],
  ['reinstate', 'reinstated'],
] as const) {
  userRoutes.post(`/admin/users/:id/${step}`, async (c) => {
    const caller = await requireCaller(c, 'moderator')
    const id = c.req.param('id')
    return submitForm(
      c,
      async (fields) => {
        await setSuspended(c.var.deps, caller, id, {
          ...validateFields(noted, fields),
          suspended: step === 'suspend',
        })
        return goTo(c, `/admin/users/${id}`, done)
      },
      (suspension) => userView(c, caller, id, { suspension }),
    )
  })
}

userRoutes.post('/admin/users/:id/sign-in-link', async (c) => {
  const caller = await requireCaller(c, 'admin')
  const id = c.req.param('id')
  const { secret } = await createSignInLink(c.var.deps, caller, id)
  return sendView(
    c,
    secretView({
      title: 'A new sign-in link',
      advice: 'It works once, for a day, and signs in whoever uses it.',
      secrets: [['Sign-in link', signInLink(c.var.origin, secret)]],
      back: `/admin/users/${id}`,
    }),
  )
})

userRoutes.get('/admin/users/:id/delete', async (c) => {
  await requireCaller(c, 'admin')
  const user = await findUser(c.var.deps, c.req.param('id'))
  return sendView(
    c,
    confirmationView({
      title: `Delete ${user.name} (${user.id})?`,
      consequence: `Their ${counted(user.imageCount, 'image')}, albums and tokens go too, and every link stops working. This cannot be undone.`,
      verb: 'Delete the user',
      back: `/admin/users/${user.id}`,
    }),
  )
})

userRoutes.post('/admin/users/:id/delete', async (c) => {
  await deleteUser(c.var.deps, await requireCaller(c, 'admin'), c.req.param('id'))
  return goTo(c, '/admin/users', 'deleted')
})
