import { useOsTheme } from 'naive-ui';
import { defineStore } from 'pinia';
import { computed, watchEffect } from 'vue';
import type { OutputOf } from '../lab/types';
import { useLoader } from '../composables/use-loader';
import { call, onLabEvent } from '../lab/client';

export type KindInfo = OutputOf<'app.info'>['kinds'][number];
export type ColourName = keyof OutputOf<'app.info'>['colours'];

/** What the lab offers, the user's settings, and the theme that follows from them. */
export const useApp = defineStore('app', () => {
  const info = useLoader(
    () => ({}),
    (input) => call('app.info', input),
  );
  const settings = useLoader(
    () => ({}),
    (input) => call('settings.get', input),
  );
  onLabEvent((event) => event.type === 'settings-changed' && settings.reload());

  const systemTheme = useOsTheme();
  const dark = computed(() => {
    const theme = settings.value.value?.theme ?? 'system';
    return (theme === 'system' ? systemTheme.value : theme) === 'dark';
  });

  /** A colour of the palette, as the present theme shows it. Any other text comes back unchanged. */
  function themed(colour: string): string {
    const darkColours = info.value.value?.darkColours ?? {};
    return dark.value && Object.hasOwn(darkColours, colour) ? darkColours[colour] : colour;
  }

  const colours = computed(() => {
    const entries = Object.entries(info.value.value?.colours ?? {}).map(([name, light]) => [
      name,
      themed(light),
    ]);
    return Object.fromEntries(entries) as Record<ColourName, string>;
  });

  watchEffect(() => {
    const { style } = document.documentElement;
    style.colorScheme = dark.value ? 'dark' : 'light';
    for (const [name, colour] of Object.entries(colours.value)) style.setProperty(`--${name}`, colour);
  });

  const kinds = computed(() => info.value.value?.kinds ?? []);
  return {
    info: info.value,
    settings: settings.value,
    error: computed(() => info.error.value ?? settings.error.value),
    dark,
    colours,
    themed,
    kinds,
    /** The name of the kind that runs another with many settings. */
    sweepKind: computed(() => kinds.value.find((kind) => kind.runsTrials)?.name ?? ''),
    kindTitle: (name?: string) => kinds.value.find((kind) => kind.name === name)?.title ?? name ?? '',
  };
});
