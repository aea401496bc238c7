import { inject, provide, reactive, type InjectionKey } from 'vue';

/** What the charts along one stream share. */
export interface StreamCursor {
  /** The zoomed stretch of the x axis. */
  range?: [number, number];
  hoverX?: number;
  /** The row that the user picked. */
  row?: number;
}

const KEY: InjectionKey<StreamCursor> = Symbol('stream cursor');

export function provideStreamCursor(cursor = reactive<StreamCursor>({})): StreamCursor {
  provide(KEY, cursor);
  return cursor;
}

export const useStreamCursor = () => inject(KEY, () => reactive<StreamCursor>({}), true);
