<template>
  <section v-if="info" class="card row live" aria-label="Live data">
    <Radio :size="26" :stroke-width="1.5" />
    <div class="grow">
      <h3>{{ info.example.title }}</h3>
      <p class="hint">{{ info.example.description }}</p>
    </div>
    <NButton aria-label="Run the live example" :loading="busy !== undefined" @click="act(startExample)">
      <template #icon><Play :size="12" /></template>
      Run
    </NButton>
    <NButton @click="isChoosing = true">Watch live data…</NButton>
    <SourceDialog
      v-if="isChoosing"
      :kinds="info.kinds"
      :default-warm-up="info.warmUp"
      @close="isChoosing = false"
    />
  </section>
</template>

<script setup lang="ts">
import { Play, Radio } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { ref } from 'vue';
import { useRouter } from 'vue-router';
import { useAction } from '../composables/use-action';
import { useLoader } from '../composables/use-loader';
import { call } from '../lab/client';
import { runRoute } from '../router';
import SourceDialog from './SourceDialog.vue';

const router = useRouter();
const { act, busy } = useAction();
const { value: info } = useLoader(
  () => ({}),
  (input) => call('live.info', input),
);
const isChoosing = ref(false);
const startExample = async () => router.push(runRoute(await call('live.startExample', {})));
</script>

<style scoped>
.live {
  gap: 10px;
  padding: 12px 20px;
}

.live > svg {
  flex: none;
  margin: 0 8px 0 2px;
  color: var(--blue);
}
</style>
