<template>
  <PageFrame :title="page?.title ?? 'Help'" fill>
    <div class="help">
      <nav ref="list" aria-label="Manual" class="stack">
        <NInput
          v-model:value="query"
          clearable
          placeholder="Search the manual"
          :input-props="{ 'aria-label': 'Search the manual' }"
        />
        <div v-if="matches" class="links">
          <p class="hint" role="status">
            {{ matches.length > 0 ? formatCount(matches.length, 'section') : 'No section has these words.' }}
          </p>
          <RouterLink
            v-for="match in matches"
            :key="match.route"
            :to="match.route"
            :class="{ here: match.route === route.path + route.hash }"
          >
            {{ match.heading }}
            <span v-if="match.page !== match.heading" class="hint">{{ match.page }}</span>
          </RouterLink>
        </div>
        <div v-else class="links">
          <RouterLink
            v-for="each in pages"
            :key="each.route"
            :to="each.route"
            :class="{ here: each === page }"
          >
            {{ each.title }}
          </RouterLink>
        </div>
      </nav>
      <ManualPage v-if="page" :key="page.file" :page :anchor="route.hash.slice(1)" />
      <ScreenState v-else title="The manual has no such page" empty="Choose one from the list, or search." />
    </div>
  </PageFrame>
</template>

<script lang="ts">
import { computed, onMounted, ref, useTemplateRef } from 'vue';

/** Each page is a new screen, and the search outlives it. */
const query = ref('');
</script>

<script setup lang="ts">
import { NInput } from 'naive-ui';
import { useRoute } from 'vue-router';
import { formatCount } from '../../src-main/common/format';
import PageFrame from '../components/PageFrame.vue';
import ScreenState from '../components/ScreenState.vue';
import { pages, search } from './manual';
import ManualPage from './ManualPage.vue';

const { name } = defineProps<{ name?: string }>();
const route = useRoute();
const page = computed(() => pages.find((each) => each.route === (name ? `/help/${name}` : '/help')));
const matches = computed(() => (query.value.trim() ? search(query.value) : undefined));

const list = useTemplateRef('list');
onMounted(() => list.value?.querySelector('.here')?.scrollIntoView({ block: 'nearest' }));
</script>

<style scoped>
.help {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / 216px minmax(0, 1fr);
  gap: 16px;
  min-height: 0;
}

nav {
  gap: 8px;
}

.links {
  overflow-y: auto;
}

.links > * {
  display: grid;
  padding: 4px 10px;
  border-radius: 6px;
  outline-offset: -2px;
}

a {
  color: var(--ink);
}

a:hover {
  background: var(--paper);
  text-decoration: none;
}

a.here {
  background: var(--paper);
  box-shadow: inset 0 0 0 1px var(--line);
  color: var(--blue);
  font-weight: 500;
}
</style>
