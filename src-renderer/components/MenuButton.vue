<template>
  <NDropdown trigger="click" placement="bottom-end" :options="options" @select="run">
    <slot />
  </NDropdown>
</template>

<script setup lang="ts">
import { NDropdown } from 'naive-ui';
import { computed } from 'vue';
import { useAction } from '../composables/use-action';

export interface MenuItem {
  label: string;
  action(): unknown;
}

/** A menu under the button in the slot. An item's failure is shown to the user. */
const { items } = defineProps<{ items: MenuItem[] }>();
const { act } = useAction();

const options = computed(() => items.map(({ label }, key) => ({ label, key })));
const run = (key: number) => act(items[key].action);
</script>
