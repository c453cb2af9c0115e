import { z } from 'zod';
import { FIELD, type FieldNames, keyedByName } from '../fields.js';
import { fileBody, formBody } from '../http/bodies.js';
import { ask, type CipRequest, type ItemRef, listOf, type Send } from '../request.js';
import { readDate, readText, readUser, type UserRef } from '../values.js';

export interface Version {
  number: number;
  date?: number;
  user?: UserRef;
  comment?: string;
}

export interface History {
  versioned: boolean;
  /** Newest first. */
  versions: Version[];
  /** The reply has said nothing of versions. */
  isUntold?: true;
}

export interface Import {
  name: string;
  data: Buffer;
  /** By field UID. */
  values?: Record<string, unknown>;
  names?: FieldNames;
  handlingSet?: string;
  permissionTemplate?: string;
}

/** CIP answers 200 also when it did not import. Before 11.1 it does not say why. */
export type ImportResult = { id: number } | { skipped: 'duplicate' | 'failed' };

const importReply = z.object({ id: z.int().nonnegative().nullish(), ignoredassets: listOf(z.unknown()).nullish() });

const history = z.object({
  supportsversioning: z.boolean().nullish(),
  versions: listOf(z.looseObject({ versionnumber: z.int() })).nullish(),
});

export const assetService = (send: Send) => {
  const write = async (operation: string, { alias, id }: ItemRef, rest: Partial<CipRequest> = {}): Promise<void> => {
    await send({ operation, alias, path: [id], write: true, ...rest });
  };

  return {
    async import(
      alias: string,
      { name, data, values = {}, names, handlingSet, permissionTemplate }: Import,
    ): Promise<ImportResult> {
      const chosen = {
        'com.canto.cumulus.assethandlingset': handlingSet,
        'com.canto.cumulus.permissiontemplate': permissionTemplate,
      };
      const options = handlingSet || permissionTemplate ? JSON.stringify(chosen) : undefined;
      // The bare file is the cheapest for CIP to read, but then the name travels in the URL, where only ASCII is safe.
      const { item, params } = keyedByName({ [FIELD.recordName]: name, ...values }, names);
      const transfer =
        /^[\w .()-]+$/.test(name) && Object.keys(values).length === 0
          ? { params: { options, location: name }, body: fileBody(data) }
          : { params: { options, ...params }, body: formBody(name, data, item) };
      const reply = await ask(send, importReply, {
        operation: 'asset/import',
        alias,
        write: true,
        slow: true,
        ...transfer,
      });
      if (reply.id != null) return { id: reply.id };
      return { skipped: reply.ignoredassets?.length ? 'duplicate' : 'failed' };
    },

    /**
     * Without a location CIP sends the whole file. It is read to its end and thrown away, because a checkout may not
     * hold when its download is cut short. At a location each record has one file name, so copies do not pile up.
     */
    checkOut(asset: ItemRef, location?: string): Promise<void> {
      const name = `cihub-${encodeURIComponent(asset.alias)}-${asset.id}`;
      const transfer = location ? { params: { location, name, ifexists: 'replace' } } : { file: 'discard' as const };
      return write('asset/checkout', asset, { slow: true, ...transfer });
    },

    undoCheckOut: (asset: ItemRef) => write('asset/undocheckout', asset),

    /** Adds a version and ends the checkout. */
    checkIn: (asset: ItemRef, data: Buffer, comment?: string) =>
      write('asset/checkin', asset, { params: { comment }, body: fileBody(data), slow: true }),

    /** Destroys the old file where the catalog has no version control. */
    overwrite: (asset: ItemRef, data: Buffer) => write('asset/update', asset, { body: fileBody(data), slow: true }),

    delete: (asset: ItemRef, withFile: boolean) => write('asset/delete', asset, { params: { withasset: withFile } }),

    async getVersions({ alias, id }: ItemRef): Promise<History> {
      const reply = await ask(send, history, { operation: 'asset/getversions', alias, path: [id] });
      const versions = (reply.versions ?? []).map((version) => ({
        number: version.versionnumber,
        date: readDate(version.checkindate),
        user: readUser(version.checkinuser),
        comment: readText(version.checkincomment),
      }));
      return {
        versioned: reply.supportsversioning ?? versions.length > 0,
        versions: versions.sort((a, b) => b.number - a.number),
        ...(reply.supportsversioning == null && !reply.versions && { isUntold: true }),
      };
    },
  };
};
