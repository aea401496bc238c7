import { inject, provide, type InjectionKey } from 'vue';
import type { InputOf } from '../lab/types';

/** What a panel can do with the run that it shows. */
interface RunTools {
  /** Saves a mark or a control with the run. */
  review(change: InputOf<'runs.review'>['change']): Promise<void>;
  canInspect(): boolean;
  /** Opens the inspector on the picked point. */
  inspect(): void;
}

const KEY: InjectionKey<RunTools> = Symbol('run tools');

export const provideRunTools = (tools: RunTools) => provide(KEY, tools);

/** Nothing outside a run's own screen. */
export const useRunTools = () => inject(KEY, undefined);
