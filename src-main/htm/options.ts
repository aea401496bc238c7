/** Fills in defaults. Unlike a spread, it treats an option that is `undefined` as absent. */
export function withDefaults<Defaults extends object, Options extends object>(
  defaults: Defaults,
  options: Options,
): Options & Defaults {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(given) } as Options & Defaults;
}

export const countColumns = ({ columnDimensions }: { columnDimensions: readonly number[] }): number =>
  columnDimensions.reduce((product, size) => product * size, 1);
