import { defineStore } from 'pinia';
import { reactive, ref, watch } from 'vue';
import { stringify } from 'yaml';
import type { Bench, ControlValues, Playground } from '../lab/types';
import { useLoader } from '../composables/use-loader';
import { call } from '../lab/client';

/** Its settings are YAML, which is what the editor's form works on. */
type EncoderState = Omit<Playground, 'settings'> & { yaml: string };

/** All that the user has entered, which outlives the screen. */
export const useWorkbench = defineStore('workbench', () => {
  const start = useLoader(
    () => ({}),
    (input) => call('workbench.start', input),
  );
  const bench = ref<Bench>({ size: '', sdrs: [] });
  const encoders = reactive<Record<string, EncoderState>>({});
  /** Every sample that the lab has given. One that the user has not touched is made anew at another size. */
  const samples = new Set<string>();
  const identity = ({ name, text }: Bench['sdrs'][number]) => `${name}\n${text}`;

  useLoader(
    () => bench.value.size,
    async (size) => {
      const { result = [] } = await call('workbench.samples', { size });
      for (const entry of bench.value.sdrs.filter((each) => samples.has(identity(each)))) {
        entry.text = result.find(({ name }) => name === entry.name)?.text ?? entry.text;
        samples.add(identity(entry));
      }
    },
  );

  watch(
    start.value,
    (loaded) => {
      if (!loaded) return;
      bench.value = loaded.bench;
      for (const sample of loaded.bench.sdrs) samples.add(identity(sample));
      for (const { type, start: settings } of loaded.encoders) {
        encoders[type] = { yaml: stringify(settings), a: '', b: '', from: '', to: '' };
      }
    },
    { once: true, flush: 'sync' },
  );

  return {
    start: start.value,
    error: start.error,
    tab: ref<'sdrs' | 'capacity' | 'encoders'>('sdrs'),
    bench,
    controls: ref<ControlValues>({}),
    random: reactive({ activeBits: '40', seed: 100 }),
    choosingRun: ref(false),
    runPlace: reactive({ id: '', row: '0' }),
    capacity: reactive({ size: '2048', activeBits: '40', threshold: '15', sample: '20', union: '10' }),
    encoderType: ref('scalar'),
    encoders,
  };
});
