<template>
  <div class="shell">
    <NavRail />
    <main>
      <NoticeBox v-if="connectionLost" tone="caution" class="lost" role="status">
        The connection to HTM Lab was lost. This page reconnects by itself once the server is back.
      </NoticeBox>
      <RouterView :key="route.path" />
    </main>
  </div>
  <DropTarget />
  <KeysDialog v-if="showsKeys" @close="showsKeys = false" />
  <FileChooser v-if="choosing" :what="choosing.what" @choose="choosing.choose" />
</template>

<script setup lang="ts">
import { ref } from 'vue';
import { useRoute, useRouter } from 'vue-router';
import { useAction } from '../composables/use-action';
import { useOpener } from '../composables/use-opener';
import KeysDialog from '../help/KeysDialog.vue';
import { connectionLost, desktop, onLabEvent } from '../lab/client';
import { choosing } from '../lab/files';
import { useAlertNotices } from '../live/use-alert-notices';
import DropTarget from './DropTarget.vue';
import FileChooser from './FileChooser.vue';
import NavRail from './NavRail.vue';
import NoticeBox from './NoticeBox.vue';

const route = useRoute();
const router = useRouter();
const opener = useOpener();
const { act } = useAction();
useAlertNotices();

onLabEvent((event) => {
  if (event.type === 'navigate') void router.push(event.route);
  if (event.type === 'open-path') void act(() => opener.open(event.path));
  if (event.type !== 'menu') return;
  if (event.command === 'new') void act(() => opener.startBlank());
  if (event.command === 'open') void act(() => opener.pickAndOpen('file'));
  if (event.command === 'open-folder') void act(() => opener.pickAndOpen('folder'));
});
desktop?.ready();

const showsKeys = ref(false);
window.addEventListener('keydown', (event) => {
  const isTyping = (event.target as HTMLElement).closest('input:read-write, textarea, [contenteditable]');
  if (event.key === '?' && !isTyping) showsKeys.value = true;
});
</script>

<style scoped>
.shell {
  display: flex;
  height: 100vh;
}

main {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
}

.lost {
  margin: 10px 24px 0;
}
</style>
