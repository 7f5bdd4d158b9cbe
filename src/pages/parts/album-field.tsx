import type { FC } from 'hono/jsx'
import type { Services } from '../../core/deps.ts'
import type { Album, Caller } from '../../core/model.ts'
import { MAX_PAGE_SIZE } from '../../http/schemas/requests.ts'
import type { FormState } from '../forms.ts'
import { TextField } from './fields.tsx'

/** The newest albums, to suggest. An older one is found by typing its name. */
export async function recentAlbums(services: Services, caller: Caller): Promise<Album[]> {
  return (await services.albums.list(caller.user.id, { limit: MAX_PAGE_SIZE })).items
}

export const AlbumField: FC<{ form: FormState; albums: Album[]; placeholder: string }> = ({
  form,
  albums,
  placeholder,
}) => (
  <>
    <TextField
      form={form}
      name="album"
      label="Album"
      input={{ list: 'album-names', maxlength: 100, autocomplete: 'off', placeholder }}
    />
    <datalist id="album-names">
      {albums.map(({ name }) => (
        <option value={name} />
      ))}
    </datalist>
  </>
)
