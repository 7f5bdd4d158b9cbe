const POLL_INTERVAL_MS = 200

/**
 * npm passes a signal to the shell that it started, and Debian's dies without passing it on.
 * So under npm, the loss of the parent counts as SIGTERM.
 */
export function endWithParent() {
  if (!process.env.npm_lifecycle_event) return
  const parent = process.ppid
  const timer = setInterval(() => {
    if (process.ppid === parent) return
    clearInterval(timer)
    process.kill(process.pid, 'SIGTERM')
  }, POLL_INTERVAL_MS).unref()
}
