/** Calls a running local host as its admin, as a script would. */
export function clientOf(host) {
  async function api(method, path, { json, token = host.adminToken, ...init } = {}) {
    const response = await fetch(new URL(path, `${host.url}/api/v1/`), {
      method,
      body: json === undefined ? undefined : JSON.stringify(json),
      ...init,
      headers: { ...(token && { Authorization: `Bearer ${token}` }), ...init.headers },
    })
    const isJson = /json/.test(response.headers.get('Content-Type'))
    return {
      status: response.status,
      headers: response.headers,
      body: await (isJson ? response.json() : response.text()),
    }
  }

  async function upload(bytes, { name = 'file', type, ...options } = {}) {
    const body = new FormData()
    body.append('file', new File([bytes], name, { type }))
    for (const [field, value] of Object.entries(options)) body.append(field, value)
    return (await api('POST', 'images', { body })).body
  }

  const download = async (url) => Buffer.from(await (await fetch(url)).arrayBuffer())
  return { api, upload, download }
}
