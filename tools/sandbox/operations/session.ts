import { authenticate, roleUid } from '../authentication.js';
import type { Operation } from '../call.js';
import { Fault } from '../fault.js';
import { may } from '../permissions.js';
import { renderUser } from '../render.js';

const COLLECTION_PERMISSIONS = ['private', 'shared'].flatMap((type) =>
  ['create', 'modify', 'delete'].map((action) => `collection.${type}.${action}`),
);

export const sessionOperations: Record<string, Operation> = {
  'system/getversion': {
    run: ({ state }) => ({ version: { cip: { name: 'Canto Integration Platform', version: state.release } } }),
  },

  'session/open': {
    postOnly: true,
    run(call) {
      // Only stores the credentials: a wrong password shows on the first real call.
      const alias = call.path[0] ? call.alias() : undefined;
      const { user = alias?.user, password = alias?.password } = alias?.pinned ? alias : call.credentials;
      const [interval, afterRealRequest] = [
        call.integer('keepaliveinterval'),
        call.integer('keepaliveafterrealrequest'),
      ];
      const { id } = call.state.openSession({
        alias,
        keepAlive: interval
          ? {
              intervalMs: interval * 1000,
              afterRealRequestMs: afterRealRequest && afterRealRequest * 1000,
              last: Date.now(),
            }
          : undefined,
        user,
        password,
        locale: call.param('locale'),
        serverAddress: call.param('serveraddress'),
        catalogName: call.param('catalogname') ?? (alias?.catalogs.length === 1 ? alias.catalogs[0]?.name : undefined),
      });
      call.response.cookie('JSESSIONID', id, { path: '/CIP', httpOnly: true });
      return { jsessionid: id };
    },
  },

  'session/keepalive': { since: 29, postOnly: true, run: (call) => void call.liveSession() },

  'configuration/getclientconfiguration': {
    run(call) {
      if (call.state.guardsConfigurations) authenticate(call.state, call.credentials, call.session);
      const configuration = call.state.clientConfigurations.get(call.path[0] ?? '');
      if (!configuration) throw new Fault('client.configuration.not.found', 'No such client configuration');
      return configuration;
    },
  },

  'session/close': {
    postOnly: true,
    run: (call) => void call.state.sessions.delete(call.liveSession().id),
  },

  'user/getinformation': {
    since: 7,
    run(call) {
      const user = call.user();
      return {
        ...renderUser(call, user.name),
        email: `${user.name}@example.com`,
        roles: user.roles.map((role) => ({ id: roleUid(role), displaystring: role })),
        permissions: call.apiVersion >= 18 ? COLLECTION_PERMISSIONS.filter(() => may(user, 'Modify Item')) : undefined,
      };
    },
  },
};
