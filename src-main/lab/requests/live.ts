import { z } from 'zod';
import { assertInput } from '../../common/errors';
import { isMqtt, liveAddressOf } from '../../common/live-address';
import { PASSWORD_VARIABLE, parseMqttAddress } from '../../data/live/mqtt-address';
import { allKinds, kindNamed } from '../../runner/registry';
import { LIVE_WARM_UP } from '../../runner/stream/new-series';
import type { Lab } from '../lab';
import type { LiveExample } from '../live-example';
import { request } from '../request';

const id = z.string();

export function liveRequests({ starter }: Lab, example: LiveExample) {
  return {
    /** The kinds that read live sources, and the example. */
    'live.info': request({}, () => {
      const kinds = allKinds().filter(({ stream }) => stream);
      const { title = '', description = '' } =
        kinds.find(({ liveExample }) => liveExample)?.liveExample ?? {};
      return { kinds: kinds.map(({ name }) => name), warmUp: LIVE_WARM_UP, example: { title, description } };
    }),

    /** The password goes to the run's thread, and nowhere else. */
    'live.start': request(
      {
        kind: z.string(),
        data: z.string(),
        field: z.string().optional(),
        warmUp: z.number().optional(),
        password: z.string().optional(),
      },
      async ({ password, ...keys }) => {
        const raw = { ...kindNamed(keys.kind).draft, ...keys, follow: isMqtt(keys.data) ? undefined : true };
        assertInput(liveAddressOf(raw) !== undefined && keys.data !== '', 'Name a file or an MQTT address.');
        return starter.start(await starter.plan({ raw, warnings: [] }), { password }).id;
      },
    ),

    /** What to ask the user before a run is resumed. Nothing, if it has no live source. */
    'live.beforeResuming': request({ id }, (input) => {
      const source = starter.liveSource(input.id);
      if (!source) return undefined;
      const { data } = source.address;
      const hasUser = isMqtt(data) && parseMqttAddress(data).username !== undefined;
      return {
        data,
        isForeign: source.isForeign,
        needsPassword: hasUser && !(PASSWORD_VARIABLE in process.env),
      };
    }),

    'live.startExample': request({}, () => example.start()),
    'live.injectFault': request({ id }, (input) => example.injectFault(input.id)),
  };
}
