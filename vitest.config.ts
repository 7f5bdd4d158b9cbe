import { cloudflareTest, readD1Migrations } from '@cloudflare/vitest-pool-workers'
import { defineConfig } from 'vitest/config'

process.env.CLOUDFLARE_CF_FETCH_ENABLED = 'false'

const workerd = cloudflareTest({
  wrangler: { configPath: './wrangler.toml' },
  miniflare: { bindings: { MIGRATIONS: await readD1Migrations('./migrations') } },
})

const timeouts = { testTimeout: 120_000, hookTimeout: 180_000 }

export default defineConfig({
  test: {
    projects: [
      {
        plugins: [workerd],
        test: {
          name: 'workerd',
          include: ['test/{core,platform,http,pages}/**/*.test.ts'],
          ...timeouts,
        },
      },
      {
        // These need sharp, exiftool, child processes or a browser, so they run in Node.
        test: {
          name: 'node',
          include: ['test/{formats,cli,bench,e2e,browser}/**/*.test.ts'],
          ...timeouts,
        },
      },
    ],
  },
})
