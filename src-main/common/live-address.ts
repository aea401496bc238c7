/** The value of a config's `data` that means the standard input. */
export const PIPE = '-';

/** Where a live run's rows come from: the pipe, an MQTT address, or a file with `follow`. */
export interface LiveAddress {
  data: string;
  follow?: boolean;
}

export const isMqtt = (data: unknown) => typeof data === 'string' && /^mqtts?:\/\//i.test(data);

/** Whether a config's `data` names no file. */
export const isStreamAddress = (data: unknown) => data === PIPE || isMqtt(data);

/** Nothing, if the config reads a finished file. */
export function liveAddressOf(config: object): LiveAddress | undefined {
  const { data, follow } = config as Partial<LiveAddress>;
  if (typeof data !== 'string') return undefined;
  return isStreamAddress(data) ? { data } : follow === true ? { data, follow } : undefined;
}
