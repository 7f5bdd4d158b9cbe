import type { Child, FC } from 'hono/jsx'
import type { View } from '../layout.tsx'
import { CopyBox } from './codes.tsx'

interface Question {
  title: string
  consequence: Child
  verb: string
  back: string
}

/** Asks before something that cannot be undone. The answer is a POST to the same address. */
export function confirmationView({ title, consequence, verb, back }: Question): View {
  const body = (
    <form method="post" class="panel stack">
      <h1>{title}</h1>
      <p>{consequence}</p>
      <div class="row">
        <button type="submit" class="danger">
          {verb}
        </button>
        <a class="button quiet" href={back}>
          Cancel
        </a>
      </div>
    </form>
  )
  return { title, body, shape: 'narrow' }
}

/** A form that is one button. `about` tells a screen reader which of many it is. */
export const ActionButton: FC<{ action: string; label: string; about?: string; class?: string }> = (
  props,
) => (
  <form method="post" action={props.action}>
    <button type="submit" class={props.class}>
      {props.label}
      {props.about && <span class="unseen"> {props.about}</span>}
    </button>
  </form>
)

interface Secrets {
  title: string
  advice: Child
  secrets: [label: string, value: string][]
  back: string
}

/** Only hashes are stored, so the answer to the POST is the one page that can show these. */
export function secretView({ title, advice, secrets, back }: Secrets): View {
  const body = (
    <div class="panel stack">
      <h1>{title}</h1>
      <p>{advice}</p>
      {secrets.map(([label, value]) => (
        <CopyBox label={label} value={value} />
      ))}
      <p class="hint">Copy what you need now: it is not shown again.</p>
      <p class="links">
        <a href={back}>Done</a>
      </p>
    </div>
  )
  return { title, body, shape: 'narrow' }
}
