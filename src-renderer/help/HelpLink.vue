<template>
  <RouterLink
    v-if="to"
    :to="`/help/${to}`"
    aria-label="About this screen"
    title="About this screen. Press ? for the keys."
  >
    <BookOpen :size="16" />
  </RouterLink>
</template>

<script setup lang="ts">
import { BookOpen } from '@lucide/vue';
import { computed } from 'vue';
import { useRoute } from 'vue-router';

/** The manual's page for each screen, by the first part of its route. */
const PAGES: Record<string, string> = {
  '': 'tour',
  experiments: 'config',
  runs: 'tour#compare',
  compare: 'sweeps#comparing-runs',
  workbench: 'workbench',
  settings: 'install#the-desktop-app',
};

/** `page` is for a screen that knows better. */
const { page } = defineProps<{ page?: string }>();
const route = useRoute();
const to = computed(() => page ?? PAGES[route.path.split('/')[1]]);
</script>

<style scoped>
a {
  display: grid;
  flex: none;
  place-content: center;
  width: 28px;
  height: 28px;
  margin: 0 -6px 0 -4px;
  border-radius: 50%;
  color: var(--muted);
}

a:hover {
  background: var(--wash);
  color: var(--blue);
}
</style>
