<template>
  <NConfigProvider abstract :theme="app.dark ? darkTheme : null" :theme-overrides="overrides">
    <NMessageProvider to="#notices" placement="bottom" :max="3">
      <NDialogProvider>
        <AppShell v-if="app.info && app.settings" />
        <main v-else class="starting">
          <ScreenState :error="app.error ?? (connectionLost ? 'HTM Lab is not answering.' : undefined)" />
        </main>
      </NDialogProvider>
    </NMessageProvider>
  </NConfigProvider>
</template>

<script setup lang="ts">
import {
  darkTheme,
  NConfigProvider,
  NDialogProvider,
  NMessageProvider,
  type GlobalThemeOverrides,
} from 'naive-ui';
import { computed } from 'vue';
import AppShell from './components/AppShell.vue';
import ScreenState from './components/ScreenState.vue';
import { connectionLost } from './lab/client';
import { useApp } from './stores/app';

const app = useApp();

const overrides = computed((): GlobalThemeOverrides => {
  if (!app.info) return {};
  const { blue, ink, muted, paper, wash } = app.colours;
  const hover = app.dark ? '#74baf0' : '#005f96';
  const raised = app.dark ? wash : paper;
  return {
    common: {
      ...{
        primaryColor: blue,
        primaryColorHover: hover,
        primaryColorPressed: hover,
        primaryColorSuppl: blue,
      },
      ...{ textColor1: ink, textColor2: ink, textColor3: muted, placeholderColor: muted },
      ...{ cardColor: paper, modalColor: paper, popoverColor: raised },
      errorColor: app.dark ? '#ff9478' : '#b3361b',
      fontFamily: 'var(--sans)',
      fontSizeSmall: '13px',
      fontSizeMedium: '13.5px',
      heightMedium: '32px',
      borderRadius: '6px',
    },
  };
});
</script>

<style scoped>
.starting {
  padding-top: 30vh;
}
</style>
