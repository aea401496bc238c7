import { assertInput, InputError } from '../../common/errors';

export const PASSWORD_VARIABLE = 'HTM_LAB_MQTT_PASSWORD';

/** Not `URL`, for which the wildcard # would begin a fragment. */
const ADDRESS = /^(mqtts?):\/\/(?:([^/]*)@)?(\[[\da-f:.]+\]|[^/:@\s]+)(?::(\d{1,5}))?\/(.+)$/i;
const FORM = 'An MQTT address looks like mqtt://HOST/TOPIC or mqtts://USER@HOST:8883/TOPIC.';

export type MqttAddress = ReturnType<typeof parseMqttAddress>;

/** Never quotes the address: one that is malformed may have a password anywhere. */
export function parseMqttAddress(address: string) {
  assertInput(
    !/^\w+:\/\/[^/]*:.*@/.test(address) || /^\w+:\/\/[^/@]*:\d+\//.test(address),
    `Leave the password out of the address, which is saved with the run. Set ${PASSWORD_VARIABLE}, or type it when asked.`,
  );
  const [, scheme, user, host, port, path] = ADDRESS.exec(address) ?? [];
  assertInput(scheme !== undefined && Number(port ?? 0) < 65_536, FORM);
  const protocol = scheme.toLowerCase() as 'mqtt' | 'mqtts';
  const topic = decode(path);
  const levels = topic.split('/');
  const isWildcard = (level: string, at: number) =>
    level === '+' || (level === '#' && at === levels.length - 1);
  assertInput(
    levels.every((level, at) => isWildcard(level, at) || !/[+#\0]/.test(level)),
    'In an MQTT topic, + stands for one whole level, and # for all the levels at the end.',
  );
  return {
    protocol,
    host: host.replace(/^\[|\]$/g, ''),
    port: Number(port ?? (protocol === 'mqtts' ? 8883 : 1883)),
    username: user ? decode(user) : undefined,
    topic,
    hasWildcard: levels.some(isWildcard),
  };
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new InputError(`${FORM} Write a % as %25.`);
  }
}
