<template>
  <DialogCard
    v-if="!isPicking"
    :title="runId ? 'Continue on a live source' : 'Watch live data'"
    confirm="Start"
    @close="emit('close')"
    @submit="start"
  >
    <TabStrip v-if="!runId" v-model="kind" label="What to do" :choices="kindChoices" class="kinds" />
    <div class="field">
      <label for="live-source">A growing file, or an MQTT topic</label>
      <div class="row">
        <NInput
          v-model:value="data"
          placeholder="mqtt://localhost/sensors/#"
          :input-props="{ id: 'live-source' }"
        />
        <NButton @click="pick">Choose file…</NButton>
      </div>
      <p class="hint">The file holds CSV or JSON Lines. Each topic under + or # gets a model of its own.</p>
    </div>
    <label v-if="isMqtt(data) && data.includes('@')" class="field">
      Password
      <NInput v-model:value="password" type="password" placeholder="It is never saved" />
    </label>
    <div v-if="!runId" class="pair">
      <label class="field"
        >Column <NInput v-model:value="field" placeholder="The first of measurements"
      /></label>
      <label class="field">
        Warm-up, in rows
        <NInputNumber
          v-model:value="warmUp"
          :min="1"
          :precision="0"
          :show-button="false"
          :placeholder="String(defaultWarmUp)"
        />
      </label>
    </div>
    <NoticeBox v-if="problem" tone="bad" role="alert">{{ problem }}</NoticeBox>
  </DialogCard>
</template>

<script setup lang="ts">
import { NButton, NInput, NInputNumber } from 'naive-ui';
import { computed, ref } from 'vue';
import { useRouter } from 'vue-router';
import { isMqtt } from '../../src-main/common/live-address';
import DialogCard from '../components/DialogCard.vue';
import NoticeBox from '../components/NoticeBox.vue';
import TabStrip from '../components/TabStrip.vue';
import { call, messageOf } from '../lab/client';
import { pickPath } from '../lab/files';
import { runRoute } from '../router';
import { useApp } from '../stores/app';
import { askToNotify } from './use-alert-notices';

/** Starts a run of one of `kinds`, or continues the run `runId`. */
const { runId, kinds = [] } = defineProps<{ runId?: string; kinds?: string[]; defaultWarmUp?: number }>();
const emit = defineEmits<{ close: [] }>();
const app = useApp();
const router = useRouter();
const kindChoices = computed(() => kinds.map((value) => ({ value, label: app.kindTitle(value) })));
const kind = ref(kinds.at(-1) ?? '');
const [data, password, field, problem] = [ref(''), ref(''), ref(''), ref('')];
const warmUp = ref<number | null>(null);
const isPicking = ref(false);

async function pick(): Promise<void> {
  isPicking.value = true;
  data.value = (await pickPath('file').finally(() => (isPicking.value = false))) ?? data.value;
}

async function start(): Promise<void> {
  const source = { data: data.value.trim(), password: password.value || undefined };
  const keys = {
    kind: kind.value,
    field: field.value.trim() || undefined,
    warmUp: warmUp.value ?? undefined,
  };
  askToNotify();
  try {
    if (runId) await call('runs.resume', { id: runId, ...source, follow: true });
    else await router.push(runRoute(await call('live.start', { ...source, ...keys })));
    emit('close');
  } catch (error) {
    problem.value = messageOf(error);
  }
}
</script>

<style scoped>
.kinds {
  align-self: start;
  justify-self: start;
}

.field {
  display: grid;
  gap: 4px;
}

.pair {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 12px;
}
</style>
