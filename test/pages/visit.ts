const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" }

export const decode = (html) => html.replace(/&(amp|lt|gt|quot|#39);/g, (_, name) => ENTITIES[name])

/** A browser without JavaScript. `session` is what `host.signIn` gives. */
export function visitor(host, session = {}) {
  async function request(path, init = {}) {
    const response = await host.fetch(path, {
      ...init,
      headers: { Accept: 'text/html', ...session, ...init.headers },
    })
    const html = await response.text()
    const { status, headers } = response
    return {
      status,
      headers,
      html,
      location: headers.get('Location'),
      text: decode(html.replace(/<[^>]*>/g, '')),
      /** An attribute of the first tag that has `marker` in it. */
      attribute(marker, name) {
        const tag = html.match(/<[^>]*>/g).find((each) => each.includes(marker)) ?? ''
        const value = new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1]
        return value && decode(value)
      },
    }
  }
  return {
    get: request,
    post: (path, fields = {}, headers = {}) =>
      request(path, {
        method: 'POST',
        headers,
        body: fields instanceof FormData ? fields : new URLSearchParams(fields),
      }),
  }
}

export const signedIn = async (host, token) => visitor(host, await host.signIn(token))
