<template>
  <section class="card form" aria-label="Settings">
    <SettingGroup :schema="kind.schema" :path="[]" :only="keys.common" />
    <p v-if="preset" class="hint preset">
      <b>{{ preset.title }}.</b> {{ preset.description }}
    </p>
    <SettingFold v-if="keys.plain.length > 0" title="More settings" :keys="keys.plain">
      <SettingGroup :schema="kind.schema" :path="[]" :only="keys.plain" />
    </SettingFold>
    <SettingGroup :schema="kind.schema" :path="[]" :only="keys.groups" />
  </section>
</template>

<script setup lang="ts">
import { computed } from 'vue';
import type { KindInfo } from '../stores/app';
import { useForm } from './form-state';
import { isCompound } from './schema-shapes';
import SettingFold from './SettingFold.vue';
import SettingGroup from './SettingGroup.vue';

/** The `hidden` keys are edited elsewhere. */
const { kind, hidden = [] } = defineProps<{ kind: KindInfo; hidden?: string[] }>();
const form = useForm();

const keys = computed(() => {
  const sorted = { common: [] as string[], plain: [] as string[], groups: [] as string[] };
  for (const [key, schema] of Object.entries(kind.schema.properties ?? {})) {
    if (key === 'kind' || hidden.includes(key)) continue;
    sorted[isCompound(schema) ? 'groups' : schema.common ? 'common' : 'plain'].push(key);
  }
  // Every kind starts with these two, and they matter least.
  sorted.common.sort((a, b) => Number(a === 'name' || a === 'seed') - Number(b === 'name' || b === 'seed'));
  return sorted;
});
const preset = computed(() => kind.presets.find(({ id }) => id === form.own(['preset'])));
</script>

<style scoped>
.form {
  padding-block: 8px 4px;
}

.preset {
  padding-bottom: 10px;
}
</style>
