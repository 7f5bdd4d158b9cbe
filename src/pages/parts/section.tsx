import type { Child, FC } from 'hono/jsx'

/** One subject of a settings page: what it is on the left, its controls on the right. */
export const Section: FC<{ id: string; title: string; about: Child; children: Child }> = ({
  id,
  title,
  about,
  children,
}) => (
  <section class="section" aria-labelledby={id}>
    <div>
      <h2 id={id}>{title}</h2>
      <p class="hint">{about}</p>
    </div>
    <div class="panel stack">{children}</div>
  </section>
)
