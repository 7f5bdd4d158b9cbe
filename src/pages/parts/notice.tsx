import type { FC, PropsWithChildren } from 'hono/jsx'

export const Notice: FC<PropsWithChildren<{ tone?: 'good' | 'bad' }>> = ({ tone, children }) => (
  <div class={`notice ${tone ?? ''}`} role={tone && (tone === 'bad' ? 'alert' : 'status')}>
    {children}
  </div>
)
