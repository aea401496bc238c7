<template>
  <NoticeBox v-if="warnings.length > 0" tone="caution">
    <p v-for="warning in shown" :key="warning">{{ warning }}</p>
    <template v-if="warnings.length > FOLDED_COUNT" #action>
      <NButton text type="primary" @click="unfolded = !unfolded">
        {{ unfolded ? 'Show fewer' : `Show all ${warnings.length}` }}
      </NButton>
    </template>
  </NoticeBox>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import NoticeBox from './NoticeBox.vue';

const FOLDED_COUNT = 2;

const { warnings } = defineProps<{ warnings: string[] }>();
const unfolded = ref(false);
const shown = computed(() => (unfolded.value ? warnings : warnings.slice(0, FOLDED_COUNT)));
</script>
