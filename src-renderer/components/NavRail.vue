<template>
  <nav aria-label="Main">
    <img src="../icon.svg" alt="HTM Lab" width="34" height="34" />
    <RouterLink
      v-for="{ to, label, icon } in PLACES"
      :key="to"
      :to="to"
      :class="{ here: isHere(to), last: to === '/help' }"
    >
      <component :is="icon" :size="20" :stroke-width="1.75" />
      {{ label }}
      <span v-if="to === '/runs' && runs.active.length > 0" class="count">
        {{ runs.active.length }}<span class="visually-hidden"> under way</span>
      </span>
    </RouterLink>
  </nav>
</template>

<script setup lang="ts">
import { ChartLine, CircleHelp, FlaskConical, Grip, House, Settings } from '@lucide/vue';
import { useRoute } from 'vue-router';
import { useRuns } from '../stores/runs';

const PLACES = [
  { to: '/', label: 'Start', icon: House },
  { to: '/experiments', label: 'Editor', icon: FlaskConical },
  { to: '/runs', label: 'Runs', icon: ChartLine },
  { to: '/workbench', label: 'Workbench', icon: Grip },
  { to: '/help', label: 'Help', icon: CircleHelp },
  { to: '/settings', label: 'Settings', icon: Settings },
];

const route = useRoute();
const runs = useRuns();
const isHere = (to: string) => to === `/${route.path.split('/')[1].replace('compare', 'runs')}`;
</script>

<style scoped>
nav {
  display: flex;
  flex: 0 0 80px;
  flex-direction: column;
  gap: 4px;
  padding: 13px 6px 8px;
  border-right: 1px solid var(--line);
  background: var(--paper);
}

img {
  margin: 0 auto 12px;
}

a {
  position: relative;
  display: grid;
  justify-items: center;
  gap: 2px;
  padding: 8px 0 6px;
  border-radius: 8px;
  color: var(--muted);
  font-size: 11px;
  font-weight: 500;
}

a:hover {
  background: var(--page);
  text-decoration: none;
}

a.here {
  background: color-mix(in srgb, var(--blue) 8%, transparent);
  color: var(--blue);
}

.last {
  margin-top: auto;
}

.count {
  position: absolute;
  top: 3px;
  right: 8px;
  padding: 0 5px;
  border-radius: 9px;
  background: var(--blue);
  color: var(--paper);
}
</style>
