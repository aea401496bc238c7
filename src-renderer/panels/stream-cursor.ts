import { inject, provide, reactive, type InjectionKey } from 'vue';

/** What the charts along one stream share. */
export interface StreamCursor {
  /** The zoomed stretch of the x axis. */
  range?: [number, number];
  hoverX?: number;
  /** The row that the user picked. */
  row?: number;
  /** Without a row: the point of the future that the user picked, in rows after the last. */
  ahead?: number;
  /** The id of the chart on which it was picked. */
  pickedOn?: string;
}

const KEY: InjectionKey<StreamCursor> = Symbol('stream cursor');

export function provideStreamCursor(cursor = reactive<StreamCursor>({})): StreamCursor {
  provide(KEY, cursor);
  return cursor;
}

export const useStreamCursor = () => inject(KEY, () => reactive<StreamCursor>({}), true);
