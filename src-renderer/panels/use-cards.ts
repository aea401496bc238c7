import { computed, ref } from 'vue';
import type { TableCell, TablePanel } from '../lab/types';

const collator = new Intl.Collator('en', { numeric: true });

const compare = (a: TableCell, b: TableCell) =>
  typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b));

/** The rows of a table that have cards, in the order that the user chose. Empty cells come last. */
export function useCards(panel: () => TablePanel) {
  const order = ref('0');
  const orders = computed(() =>
    (panel().orders ?? []).map(({ label }, at) => ({ value: String(at), label })),
  );
  const cards = computed(() => {
    const { column = -1, descending } = panel().orders?.[Number(order.value)] ?? {};
    return panel()
      .rows.flatMap(({ card, focus, cells }) => (card ? { ...card, focus, cell: cells[column] ?? null } : []))
      .sort(
        ({ cell: a }, { cell: b }) =>
          Number(a === null) - Number(b === null) || (descending ? compare(b, a) : compare(a, b)),
      );
  });
  return { order, orders, cards };
}
