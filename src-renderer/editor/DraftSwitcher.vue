<template>
  <ChoiceInput
    v-if="drafts.byId.size > 1"
    class="switcher"
    aria-label="Draft"
    :choices="choices"
    :model-value="id"
    @update:model-value="$router.push(`/experiments/${$event}`)"
  />
</template>

<script setup lang="ts">
import { computed } from 'vue';
import ChoiceInput from '../components/ChoiceInput.vue';
import { formatDate } from '../format';
import { useApp } from '../stores/app';
import { useDrafts } from '../stores/drafts';
import { draftKind, draftTitle } from './draft-title';

defineProps<{ id: string }>();
const app = useApp();
const drafts = useDrafts();

const choices = computed(() =>
  drafts.newestFirst.map(([value, draft]) => ({
    value,
    label: [draftTitle(draft), app.kindTitle(draftKind(draft)), formatDate(draft.changedAt)].join(' · '),
  })),
);
</script>

<style scoped>
.switcher {
  width: 170px;
  height: 32px;
}
</style>
