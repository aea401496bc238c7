<template>
  <NoticeBox
    v-if="warnings.length > 0"
    :tone="others.length + risky > 0 ? 'caution' : 'neutral'"
    data-warnings
  >
    <div class="lines">
      <div
        v-for="{ text, fix } in others.slice(0, showsAll ? undefined : FOLDED_COUNT)"
        :key="text"
        class="row"
      >
        <p class="grow">{{ text }}</p>
        <NButton v-if="fix && mend" size="small" @click="mend(fix)"
          >{{ fix.label }}{{ fixesCopy ? ', in a copy' : '' }}</NButton
        >
      </div>
      <FoldButton v-if="others.length > FOLDED_COUNT" v-model="showsAll">
        {{ showsAll ? 'Show fewer' : `Show all ${others.length}` }}
      </FoldButton>
      <FoldButton v-if="ignored.length > 0" v-model="showsIgnored">
        Some keys of the file are ignored{{
          risky > 0 ? `, and ${risky} of them may change the results` : ''
        }}.
      </FoldButton>
      <p v-for="text in showsIgnored ? ignored : []" :key="text" class="hint">{{ text }}</p>
    </div>
  </NoticeBox>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import { useAction } from '../composables/use-action';
import { useOpener } from '../composables/use-opener';
import { fixOf, withFix, type Fix } from '../editor/warning-fixes';
import FoldButton from './FoldButton.vue';
import NoticeBox from './NoticeBox.vue';

const FOLDED_COUNT = 2;
const IGNORED_KEY = /^Ignored, |^\S+ is ignored, /;

/** A warning's fix is a button. It goes to `onFix`, or else into a copy of the run `fixesCopy`. */
const { warnings, onFix, fixesCopy } = defineProps<{
  warnings: string[];
  onFix?: (fix: Fix) => void;
  fixesCopy?: string;
}>();
const opener = useOpener();
const { act } = useAction();
const showsAll = ref(false);
const showsIgnored = ref(false);

const ignored = computed(() => warnings.filter((text) => IGNORED_KEY.test(text)));
const risky = computed(() => ignored.value.filter((text) => text.includes('may differ')).length);
const others = computed(() =>
  warnings
    .filter((text) => !IGNORED_KEY.test(text))
    .map((text) => ({ text, fix: fixOf(text) }))
    // Warnings with one cause share a button.
    .map((each, at, all) =>
      all.findIndex(({ fix }) => fix?.label === each.fix?.label) === at
        ? each
        : { text: each.text, fix: undefined },
    )
    .sort((a, b) => Number(!a.fix) - Number(!b.fix)),
);
const mend = computed(() =>
  fixesCopy ? (fix: Fix) => act(() => opener.editCopy(fixesCopy, (text) => withFix(text, fix))) : onFix,
);
</script>

<style scoped>
.lines {
  display: grid;
  gap: 4px;
  white-space: normal;
}

.row {
  align-items: flex-start;
}

.row .n-button {
  margin-block: -3px;
}
</style>
