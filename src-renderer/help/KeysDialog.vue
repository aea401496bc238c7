<template>
  <DialogCard title="Keys" dismiss="Close" class="keys" @close="emit('close')">
    <div class="groups">
      <section v-for="(keys, title) in GROUPS" :key="title">
        <h3>{{ title }}</h3>
        <dl>
          <template v-for="(effect, names) in keys" :key="names">
            <dt>
              <kbd v-for="name in String(names).split(' ')" :key="name">{{ name }}</kbd>
            </dt>
            <dd>{{ effect }}</dd>
          </template>
        </dl>
      </section>
    </div>
    <template #aside>
      <div class="row links" @click="emit('close')">
        <RouterLink to="/help">Manual</RouterLink>
        <RouterLink to="/help/glossary">Glossary</RouterLink>
      </div>
    </template>
  </DialogCard>
</template>

<script setup lang="ts">
import DialogCard from '../components/DialogCard.vue';

const COMMAND = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';

const GROUPS: Record<string, Record<string, string>> = {
  Alerts: {
    '← →': 'The alert before, after',
    '↑ ↓': 'Up and down the list',
    'R F': 'Mark it real, false',
    W: 'Why? Inspect it',
  },
  Inspector: {
    '← →': 'One row; ten with Shift',
    'Home End': 'First row, last row',
    Space: 'Play, pause',
  },
  'A chart in focus': { '+ −': 'Zoom in, out', '← →': 'Pan', ', .': 'Pick a point', Esc: 'Show all' },
  'An overview of streams': { '← → ↑ ↓': 'Move', Enter: 'Show the stream' },
  Editor: { [`${COMMAND}+Enter`]: 'Run', [`${COMMAND}+S`]: 'Save the config' },
  Anywhere: { Tab: 'Next control', '?': 'This list' },
};

const emit = defineEmits<{ close: [] }>();
</script>

<style scoped>
dialog.keys {
  width: min(660px, 92vw);
}

.groups {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 14px 24px;
}

dl {
  display: grid;
  grid-template-columns: 112px 1fr;
  gap: 4px 8px;
  margin: 5px 0 0;
}

dd {
  margin: 0;
}

kbd {
  display: inline-block;
  min-width: 22px;
  margin-right: 3px;
  padding: 0 4px;
  border: 1px solid var(--line);
  border-radius: 5px;
  background: var(--page);
  font: 12px/1.6 var(--sans);
  text-align: center;
}

.links {
  gap: 16px;
}
</style>
